"""The folder that `grade` writes."""

from pathlib import Path

GRADES, MARKS, ATTENTION = "grades.csv", "marks.csv", "attention.csv"
WORKBOOK, REPORT, FEEDBACK = "gradebook.xlsx", "report.html", "feedback"
RESULTS = (GRADES, MARKS, ATTENTION, WORKBOOK, REPORT, FEEDBACK)


def feedback_file(stem: str) -> Path:
    """Within the folder, for the student whose files have this stem."""
    return Path(FEEDBACK, f"{stem}-feedback.pdf")


def feedback_files(out: Path) -> list[Path]:
    return list(out.glob(feedback_file("*").as_posix()))
