"""Turn a lesson's file into its pages."""

from balasviz.engine.catalogue import Catalogue
from balasviz.teach.lessons.file import LessonFile
from balasviz.teach.lessons.format_1 import FormatOne
from balasviz.teach.lessons.format_2 import FormatTwo
from balasviz.teach.lessons.pages import Lesson


def play(catalogue: Catalogue, file: LessonFile) -> Lesson:
    player = FormatOne(catalogue, file) if file.version == 1 else FormatTwo(catalogue, file)
    player.set_up(file.front)
    pages = [player.page(page) for page in file.pages]
    return Lesson(file, pages, player.claim_count, player.false_claims)
