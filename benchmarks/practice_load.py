"""200 simulated students on loopback, each with their own problem, checking an answer every 5 s for a minute."""

import http.client
import random
import statistics
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from urllib.parse import urlencode

from sidesway.app.practice.exercise import Exercise
from sidesway.app.practice.topics import LEVELS, Topics, topic_code
from sidesway.generator.problem import SUITED_METHODS

STUDENTS, PAUSE, CHECKS = 200, 5.0, 12


def problem_for(number):
    chance = random.Random(number)
    family = chance.choice(list(SUITED_METHODS))
    code = topic_code(family=family, method=chance.choice(SUITED_METHODS[family]), level=chance.choice(LEVELS))
    return Exercise.drawn(Topics()[code], f"{number:06}")


def student(port, number, exercise):
    """Opens the problem, then fills it in box by box. Half go wrong throughout, so that mistakes are searched for."""
    chance, connection = random.Random(number), http.client.HTTPConnection("127.0.0.1", port, timeout=30)
    headers = {"Content-Type": "application/x-www-form-urlencoded", "X-Replies-Only": "1"}
    answers, form, replies = list(exercise.variant.answers.values()), {}, []
    time.sleep(4 * PAUSE * number / STUDENTS)  # the class arrives over 20 s
    for turn in range(-1, CHECKS):
        start = time.perf_counter()
        if turn < 0:
            connection.request("GET", f"/p/{exercise.link}")
        else:
            answer = answers[turn % len(answers)]
            factor = chance.uniform(1.1, 1.6) if number % 2 else 1
            text = answer.value if isinstance(answer.value, str) else f"{answer.value * factor:.4g}"
            form[answer.quantity] = text
            fields = [pair for name, text in form.items() for pair in ((f"answer.{name}", text), ("checked", name))]
            connection.request("POST", f"/p/{exercise.link}", urlencode(fields), headers)
        response = connection.getresponse()
        response.read()
        taken = time.perf_counter() - start
        replies.append((response.status, taken))
        time.sleep(max(0, PAUSE * chance.uniform(0.8, 1.2) - taken))
    return replies


if __name__ == "__main__":
    exercises = [problem_for(number) for number in range(STUDENTS)]
    command = [sys.executable, "-m", "sidesway.app", "serve", "--port", "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            port = int(server.stdout.readline().split("127.0.0.1:")[1].split("/")[0])
            with ThreadPoolExecutor(STUDENTS) as pool:
                each = pool.map(student, [port] * STUDENTS, range(STUDENTS), exercises)
                replies = [reply for replies in each for reply in replies]
            peak = int(Path(f"/proc/{server.pid}/status").read_text().split("VmHWM:")[1].split()[0]) / 1024
        finally:
            server.terminate()
    times, errors = sorted(1000 * taken for _, taken in replies), sum(status != 200 for status, _ in replies)
    slow = times[int(0.95 * len(times))]
    print(f"{len(replies)} replies, {errors} errors, {peak:.0f} MB at most")
    print(f"median {statistics.median(times):.0f} ms, 95 % within {slow:.0f} ms, slowest {times[-1]:.0f} ms")
    sys.exit(bool(errors or slow > 100 or peak > 300))
