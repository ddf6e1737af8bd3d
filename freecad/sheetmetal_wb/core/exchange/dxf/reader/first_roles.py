"""The role that an entity has before its geometry is looked at: by the user's word, its layer and its style."""

from __future__ import annotations

import difflib
from collections.abc import Iterator, Sequence

from ....messages import Message
from ....problems import Code, Notice
from ..layers import Layer
from ..read_options import Role, RoleRule, name_key
from . import findings
from .entities import Entity, Kind
from .findings import Finding
from .layer_names import Topic, meaning_of

NAMED_AWAY = Finding(Role.IGNORED, findings.BY_LAYER)

_OUR_ROLES = {
    Layer.CUT: Role.CUT,
    Layer.COMMON_CUT: Role.CUT,
    Layer.BEND_UP: Role.BEND_UP,
    Layer.BEND_DOWN: Role.BEND_DOWN,
    Layer.BEND: Role.BEND,
    Layer.FORM: Role.FORM,
    Layer.ETCH: Role.ETCH,
}
_BEND_ROLES = {True: Role.BEND_UP, False: Role.BEND_DOWN, None: Role.BEND}
_MISSPELT = 0.8  # how alike two names are, from 0 to 1, when one is a slip for the other


def first_roles(entities: Sequence[Entity], rules: Sequence[RoleRule]) -> dict[Entity, Finding]:
    """It also marks those entities as settled that the user or our own file speaks for."""
    given = {(rule.by, name_key(rule.value)): rule.role for rule in rules}
    has_our_cuts = any(entity.our_layer is Layer.CUT for entity in entities)
    found = {}
    for entity in entities:
        settled = _by_user(entity, given) or _by_our_file(entity, has_our_cuts)
        entity.is_settled = settled is not None
        found[entity] = settled or _by_style(entity)
    return found


def _by_user(entity: Entity, given: dict[tuple[str, str], Role]) -> Finding | None:
    if not given or not (entity.segments or entity.labels):
        return None
    role = given.get(("entity", entity.key))
    if entity.kind is not Kind.SYMBOL:
        role = role or given.get(("layer", name_key(entity.layer)))
        role = role or (None if entity.is_hidden else given.get(("colour", entity.colour)))
    return Finding(role, findings.BY_USER) if role else None


def _by_our_file(entity: Entity, has_our_cuts: bool) -> Finding | None:
    if entity.our_layer is None or entity.kind not in (Kind.CURVE, Kind.TEXT):
        return None
    is_remnant = entity.our_layer is Layer.STOCK and not has_our_cuts
    return Finding(Role.CUT if is_remnant else _OUR_ROLES.get(entity.our_layer, Role.IGNORED), findings.BY_OUR_FILE)


def _by_style(entity: Entity) -> Finding:
    meaning = meaning_of(entity.layer)
    topic = meaning.topic
    if entity.is_hidden:
        return findings.HIDDEN
    if entity.kind is Kind.SYMBOL or topic is Topic.ANNOTATION:
        return findings.ANNOTATION
    if topic is Topic.TANGENT:
        return findings.TANGENT_LINE
    if entity.kind is Kind.UNREADABLE:
        return findings.NOT_A_CURVE
    if entity.kind is Kind.TEXT and topic is not Topic.ETCH:
        return findings.ANNOTATION
    if entity.kind is Kind.FILL and topic is not Topic.ETCH:
        return findings.FILL
    if topic in (Topic.AID, Topic.TEXT):
        return NAMED_AWAY
    role = {Topic.ETCH: Role.ETCH, Topic.FORM: Role.FORM, Topic.BEND: _BEND_ROLES[meaning.up]}.get(topic, Role.CUT)
    if role is Role.CUT and entity.is_dashed:
        return findings.DASHED
    if meaning.is_mixed:
        return findings.FORM_BY_NAME if role is Role.FORM else Finding(role, findings.MIXED_NAME, Code.ROLE_ASSUMED)
    return Finding(role, findings.BY_LAYER)


def misspelt_layers(file: str, entities: Sequence[Entity], rules: Sequence[RoleRule]) -> Iterator[Notice]:
    """A preset names layers that many files lack, so only a near miss is worth a warning."""
    layers = {name_key(name): name for name in {entity.layer for entity in entities}}
    named = {name_key(rule.value): rule.value for rule in rules if rule.by == "layer"}
    for key, name in named.items():
        alike = [] if key in layers else difflib.get_close_matches(key, layers.keys() - named.keys(), 1, _MISSPELT)
        if alike:
            message = Message(
                "{file} has no layer {name!r}, so that role is not used. If you meant {other!r}, correct the name.",
                file=file,
                name=name,
                other=layers[alike[0]],
            )
            yield Notice(Code.ROLE_ASSUMED, message)
