"""The keywords of a typed problem, in each language. Letter case does not matter, and | separates the forms."""

import re
from functools import cache
from typing import NamedTuple


class Language(NamedTuple):
    maximize: str
    minimize: str
    subject_to: str
    binary: str
    integer: str
    non_negative: str
    filler: str  # These words add nothing to a declaration, like "must be an" in "x must be an integer".
    or_: str  # This is the word in "0 or 1".
    and_: str  # This also holds the words that lead into a declaration, such as "where".
    all_: str
    objective: str  # These headings only announce the objective.


LANGUAGES = {
    "English": Language(
        maximize="max|maximize|maximise|maximum",
        minimize="min|minimize|minimise|minimum",
        subject_to="subject to|such that|st|s.t.|s.t|st.|s. t.|constraints",
        binary="binary|binaries|0-1|0/1|zero-one|zero or one|boolean|bool|bin",
        integer="integer|integers|integral|integrality|integer-valued|integer valued|int|ints"
        "|whole|whole number|whole numbers|whole-number",
        non_negative="non-negative|nonnegative|non negative|non-negativity|nonnegativity|not negative",
        filler="is|are|be|being|must|should|has to|have to|need to|needs to|take|takes"
        "|restricted to|a|an|all|both|each|also|only|either|general"
        "|variable|variables|value|values|number|numbers|decision|decisions|constraint|constraints",
        or_="or",
        and_="and|with|where",
        all_="all|each|every|for all|for each|for every",
        objective="objective|objective function",
    ),
    "Spanish": Language(
        maximize="maximizar|maximice|máx|máximo",
        minimize="minimizar|minimice|mín|mínimo",
        subject_to="sujeto a|sujeta a|sujeto a las restricciones|s.a.|s.a|s. a.|sa|restricciones",
        binary="binaria|binarias|binario|binarios",
        integer="entera|enteras|entero|enteros",
        non_negative="no negativa|no negativas|no negativo|no negativos",
        filler="es|son|todas|todos|variable|variables|números",
        or_="o|ó",
        and_="y|con|donde",
        all_="para todo|para toda|para",
        objective="objetivo|función objetivo",
    ),
    "Portuguese": Language(
        maximize="maximizar|maximize",
        minimize="minimizar|minimize",
        subject_to="sujeito a|sujeita a|sujeito às restrições|s.a.|restrições",
        binary="binária|binárias|binário|binários",
        integer="inteira|inteiras|inteiro|inteiros",
        non_negative="não negativa|não negativas|não negativo|não negativos",
        filler="é|são|todas|todos|variáveis|números",
        or_="ou",
        and_="e|com|onde",
        all_="para todo",
        objective="função objetivo",
    ),
    "French": Language(
        maximize="maximiser",
        minimize="minimiser",
        subject_to="sous les contraintes|sous contraintes|sous la contrainte|sujet à"
        "|s.c.|s.c|s.l.c.|s.l.c|s/c|contraintes",
        binary="binaire|binaires",
        integer="entier|entiers|entière|entières",
        non_negative="positif|positifs|positives|positifs ou nuls|positives ou nulles|naturel|naturels",
        filler="est|sont|des|tous|toutes|variables|nombres",
        or_="ou",
        and_="et|avec|où",
        all_="pour tout|pour",
        objective="objectif|fonction objectif",
    ),
    "German": Language(
        maximize="maximiere|maximieren",
        minimize="minimiere|minimieren",
        subject_to="unter den Nebenbedingungen|unter der Nebenbedingung|Nebenbedingungen|Restriktionen|so dass|sodass"
        "|u.d.N.|u.d.N|u. d. N.|u.d.NB.|s.d.|NB",
        binary="binär",
        integer="ganzzahlig|ganz|ganze Zahlen",
        non_negative="nichtnegativ|nicht negativ",
        filler="ist|sind|alle",
        or_="oder",
        and_="und|mit|wobei",
        all_="für alle|für",
        objective="Zielfunktion",
    ),
    "Italian": Language(
        maximize="massimizzare|massimizza|massimo",
        minimize="minimizzare|minimizza|minimo",
        subject_to="soggetto a|soggetta a|soggetto ai vincoli|con i vincoli|tale che|s.v.|t.c.|vincoli",
        binary="binaria|binarie|binari",
        integer="intera|intere|intero|interi",
        non_negative="non negativa|non negative|non negativo|non negativi",
        filler="è|sono|tutte|tutti|variabili|numeri",
        or_="o|oppure",
        and_="e|con|dove",
        all_="per ogni|per",
        objective="obiettivo|funzione obiettivo",
    ),
    "Russian": Language(
        maximize="максимизировать|максимум|макс",
        minimize="минимизировать|минимум|мин",
        subject_to="при ограничениях|при условиях|при условии|ограничения",
        binary="булевы|булевые|бинарные|двоичные",
        integer="целые|целое|целочисленные",
        non_negative="неотрицательные|неотрицательное",
        filler="все|числа|число",
        or_="или",
        and_="и|где",
        all_="для всех|для",
        objective="целевая функция",
    ),
    "Chinese": Language(
        maximize="最大化|极大化",
        minimize="最小化|极小化",
        subject_to="约束条件|約束條件|满足约束条件|满足|受限于|使得|约束",
        binary="0-1变量|二进制变量",
        integer="整数|整數",
        non_negative="非负|非負",
        filler="为|為|是|取|均|全|都|全部|的",
        or_="或",
        and_="且|其中",
        all_="对所有",
        objective="目标函数|目標函數",
    ),
}


def forms(meaning: str) -> list[str]:
    """Return the keywords of all languages for one field of Language, such as "binary". The longest come first."""
    words = "|".join(getattr(language, meaning) for language in LANGUAGES.values())
    return sorted({form.lower() for form in words.split("|")}, key=lambda form: (-len(form), form))


@cache
def pattern(meaning: str) -> str:
    """Return a regular expression that matches any keyword for one field of Language, such as "binary"."""
    return "(?:" + "|".join(re.escape(form).replace(r"\ ", "[ ]+") for form in forms(meaning)) + ")"


# This maps each word for "maximize" to True, and each word for "minimize" to False.
SENSES = dict.fromkeys(forms("maximize"), True) | dict.fromkeys(forms("minimize"), False)
SENSE = f"(?:{pattern('maximize')}|{pattern('minimize')})"


def is_maximize(word: str) -> bool:
    # SENSES cannot be used here: a pattern that ignores case takes İ for i, but str.lower() does not.
    return bool(re.fullmatch(pattern("maximize"), word, re.IGNORECASE))


# Chinese puts no space between words, so LETTER leaves Chinese out: such a character may touch a keyword.
# These patterns switch off IGNORECASE, which makes so wide a range slow to compile. Chinese has no case.
CHINESE = r"(?-i:[\u4e00-\u9fff])"
LETTER = r"(?-i:[^\W\d\u4e00-\u9fff])"
