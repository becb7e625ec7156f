"""Which code page a file that is not Unicode was saved in: the one in which its words look most like words.

The usual detectors need paragraphs of prose, and guess badly, and differently in each version, from a few names.
"""

import re
from functools import lru_cache
from itertools import islice

WESTERN = "cp1252"

# The accented letters of each language, so that a word is suspect if it needs two languages.
_WEST = ("äöüßé", "àâçéèêëîïôùûœ", "áéíóúñü", "áâãçéêíóôõú", "àèéìòù", "åäöæøé", "àçèéíïòóú")
_ICELANDIC = "áéíóúýþðæö"
_LATIN = {
    WESTERN: (*_WEST, _ICELANDIC),
    "cp1254": ("çğıöşüâ",),
    "cp1250": ("ąćęłńóśźż", "áčďéěíňóřšťúůýž", "áäčďéíľňóôšťúýž", "áéíóöőúüű", "čćđšž", "ăâîşţ"),
    "cp1257": ("ąčęėįšųūž", "āčēģīķļņšūž", "äöõüšž"),
    "mac-roman": _WEST,
    "cp850": _WEST,
}
# The commoner letters in names, for scripts of their own.
_OTHER = {
    "cp1251": "аоеинвлрксмтдйія",
    "cp1253": "αοιησνκλρτπμυάίόή",
    "cp1255": "יולהרנאמבד",
    "cp1256": "المحيدنربعسة",
    "cp874": "านรสิมัวชยงกพท์ุ",
    "gbk": "王李张刘陈杨黄赵吴周徐孙马朱胡郭何林高罗郑梁伟芳娜敏静丽强磊军洋勇明华文小",
    "cp950": "王李張劉陳楊黃趙吳周徐孫林蔡許鄭謝郭洪志明怡君雅婷家豪俊宏美玲文",
    "cp949": "김이박최정강조윤장임한오서신민준지현수영우은진희",
    "cp932": "佐藤鈴木高橋田中伊渡辺山本村小林加吉太郎子美一大井川野",
}
_WIDE = {"gbk": "gb2312", "cp950": "big5", "cp949": "euc-kr", "cp932": "shift-jis"}  # with each one's everyday part

_FIELD = re.compile(rb"[^,;\t\r\n]{1,200}")
_WORD = re.compile(r"[a-zA-Z\x80-\U0010ffff]+")
# What units and prose hold besides letters. A raised 3 at the end of a name is a Polish ł.
_SIGNS = re.compile(r"[·•²°×½¼¾–—…’‘“”\xa0\u3000・]|(?<![a-zA-Z]{3})[³µ](?![a-zß-ÿ]{2})|£(?![a-zß-ÿ])")
# Western letters where no Western language puts them: Turkish ı, ş and ğ, and Slavic ć, č, ě and ř.
_NOT_WESTERN = re.compile(r"[ýÝ].|.þ|^Þ[ae]|[ao]ð[ald]|i[æè]$|[aeo]è[ek]k|ì[a-z]|ñsk|œ[^iu]|û[^lnrt]")
_MOST_FIELDS = 200


def likeliest_page(content: bytes) -> str:
    """Western, unless another is plainly better."""
    fields = dict.fromkeys(field for field in _FIELD.findall(content) if not field.isascii())
    return _likeliest(b",".join(islice(fields, _MOST_FIELDS)))


@lru_cache(maxsize=64)  # a class's sheets hold the same few units
def _likeliest(sample: bytes) -> str:
    def oddness(page: str) -> float:
        words = _WORD.findall(_SIGNS.sub(" ", sample.decode(page, errors="replace")))
        measure = _odd_in_latin if page in _LATIN else _odd_in_other_script
        return sum(measure(word, page) for word in words if not word.isascii())

    return min([*_LATIN, *_OTHER], key=oddness) if oddness(WESTERN) else WESTERN


def _odd_in_latin(word: str, page: str) -> float:
    """Roughly, how many of the word's bytes are out of place."""
    accented = [letter for letter in word.replace("İ", "ı").lower() if not letter.isascii()]  # İ lowers to two
    crowded = len(word) / 2 if len(accented) >= len(word) > 1 else 0
    signs = sum(not letter.isalpha() for letter in accented)
    foreign = min(sum(letter not in language for letter in accented) for language in _LATIN[page])
    misplaced = page == WESTERN and _NOT_WESTERN.search(word)
    return foreign + crowded + signs + _odd_capitals(word) + bool(misplaced) / 2 + (page != WESTERN) / 10


def _odd_in_other_script(word: str, page: str) -> float:
    if re.search("[a-zA-Z]", word):
        return 2 * len(word)
    return sum(_rarity(letter, page) for letter in word.lower()) + _odd_capitals(word)


def _rarity(letter: str, page: str) -> float:
    if letter in _OTHER[page]:
        return 0
    if page not in _WIDE:
        return 0.5 if letter.isalpha() or page == "cp874" else 2
    return 0.8 if len(letter.encode(_WIDE[page], errors="ignore")) == 2 and letter.isalpha() else 3


def _odd_capitals(word: str) -> float:
    """Names begin with a capital, in scripts that have them; `McÉvoy` aside, they have none further on."""
    if not word.isupper() and any(letter.isupper() and not letter.isascii() for letter in word[1:]):
        return 2
    return 1 if word[0].islower() and not word[0].isascii() else 0
