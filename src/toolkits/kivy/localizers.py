"""What a .kv file sees of an installed Localizer. localizers.ts keeps it up to date."""

from __future__ import annotations

from functools import partial
from typing import Callable

from kivy.core.text import DEFAULT_FONT
from kivy.event import EventDispatcher
from kivy.lang import global_idmap
from kivy.properties import AliasProperty, ObjectProperty, StringProperty

#: Each rule has these, and a global name would hide them.
RULE_NAMES = ("self", "root", "args")
Translators = dict[str, Callable[..., str]]


class KvLocalizer(EventDispatcher):
    _ = ObjectProperty()
    ngettext = ObjectProperty()
    pgettext = ObjectProperty()
    npgettext = ObjectProperty()
    font_name = StringProperty(DEFAULT_FONT)
    # The Localizer may refuse a language, so this changes only when that has.
    lang = AliasProperty(lambda self: self._lang, lambda self, new: self._set_lang(new))

    def __init__(
        self, name: str, translators: Translators, set_lang: Callable[[str], None]
    ) -> None:
        self._name = name
        self._translators = translators
        self._set_lang = set_lang
        self._lang = ""
        super().__init__()

    def update(self, lang: str, font: str | None) -> None:
        self._lang = lang
        self.font_name = font or DEFAULT_FONT
        for name, translate in self._translators.items():
            # A rule is run again only for a value that differs from the last.
            setattr(self, name, partial(translate))
        self.property("lang").dispatch(self)

    def remove(self) -> None:
        if global_idmap.get(self._name) is self:
            del global_idmap[self._name]


def add(
    name: str, translators: Translators, set_lang: Callable[[str], None]
) -> KvLocalizer | None:
    """None if the name is taken."""
    if name in global_idmap or name in RULE_NAMES:
        return None
    localizer = global_idmap[name] = KvLocalizer(name, translators, set_lang)
    return localizer
