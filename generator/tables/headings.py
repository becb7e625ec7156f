"""What a column's heading means, however it is spelt."""

import re
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache

from ...solvers.encodings import repaired

# Earlier spellings are preferred. The translations are for platforms that follow the teacher's language.
_SPELLINGS = {
    "student_id": "studentid studentnumber studentno studentidnumber sisuserid idnumber sid rollnumber rollno "
    "registernumber registerno registrationnumber registrationno regno matricnumber matricno matriculationnumber "
    "regnumber enrolmentnumber enrolmentno enrollmentnumber enrollmentno admissionnumber admissionno usn prn "
    "candidatenumber matrikelnummer idnummer numerodidentification numerodeid numerodeidentificacao matricula "
    "matricola codiceidentificativo studentnummer id",
    "participant": "identifier identifiant identificador identificativo identificatie",
    "username": "username sisloginid loginid login userid netid anmeldename nomdutilisateur nombredeusuario",
    "email": "email emailaddress mail studentemail emailid emailadresse emailadres adressedecourriel courriel "
    "direcciondecorreo correoelectronico enderecodeemail indirizzoemail",
    "name": "name fullname studentname studentsname nameofstudent nameofthestudent student "
    "vollstandigername nomcomplet nombrecompleto nomecompleto volledigenaam",
    "first_name": "firstname givenname forename vorname prenom nombre nome voornaam",
    "last_name": "lastname surname familyname nachname nomdefamille nom apellidos apellido sobrenome cognome "
    "achternaam",
    "sheet": "sheet sheetcode sheetid",
    "problem": "problem problemnumber problemno question questionnumber questionno prob q",
    "quantity": "quantity quantityname symbol qty",
    "unit": "unit units",
    "value": "value answer ans youranswer myanswer studentanswer finalanswer yourvalue "
    "yourresult values answers result",
    "submitted": "timestamp completiontime submitted submittedat submissiontime datesubmitted zeitstempel horodateur",
}
_MEANINGS = {
    spelling: (meaning, rank) for meaning, words in _SPELLINGS.items() for rank, spelling in enumerate(words.split())
}
# `2. What is your student ID?` heads the same column as `Student ID`.
_FORM_QUESTION = re.compile(r"^(?:q?[0-9]+)?(?:please)?(?:whatis|enter|type|write|give)?(?:your|the)?")
ABOUT_THE_STUDENT = ("student_id", "username", "email", "name", "first_name", "last_name", "sheet")


def folded(text: str) -> str:
    """Only the letters and digits, in lower case and without accents."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", text).casefold()))


@lru_cache(maxsize=4096)
def meaning(heading: str) -> tuple[str, int]:
    """Our name for the column, and the rank of this spelling. An unknown heading is its own name, folded."""
    heading = repaired(heading)
    whole = folded(heading)
    bare = folded(re.sub(r"[(\[][^()\[\]]*[)\]]", "", heading))
    asked = _MEANINGS.get(_FORM_QUESTION.sub("", bare), ("", 0))
    return _MEANINGS.get(whole) or _MEANINGS.get(bare) or (asked if asked[0] in ABOUT_THE_STUDENT else (whole, 0))


def is_known(heading: str) -> bool:
    return meaning(heading)[0] in _SPELLINGS


def columns_of(header: Iterable[str]) -> Mapping[str, Sequence[int]]:
    """Where the columns of each meaning are, the best spelt first."""
    return _columns_of(tuple(header))


@lru_cache(maxsize=64)  # a class's sheets share one header
def _columns_of(header: tuple[str, ...]) -> dict[str, list[int]]:
    columns: dict[str, list[int]] = {}
    for (name, _), index in sorted((meaning(heading), index) for index, heading in enumerate(header)):
        columns.setdefault(name, []).append(index)
    return columns
