"""The foot of a printout: its notices, what the schedules commit the customer to, and what its words mean."""

from collections.abc import Iterable, Iterator, Sequence

from bill_estimator.document.model import Row, Table, utility_name
from bill_estimator.phrases import Phrase, joined, say
from bill_estimator.rating.bill import ServiceBill
from bill_estimator.rating.wording.fragments import all_of, each_once


def small_print(notices: Iterable[Phrase], services: Iterable[ServiceBill]) -> tuple[Table, ...]:
    by_code = {(each.code, *map(str, (*each.words, *each.terms))): each for each in services}
    services = list(by_code.values())
    rows = [Row("notice", (text,)) for text in (*notices, *_terms(services))]
    if words := each_once(word for service in services for word in service.words):
        rows.append(Row("notice", (say("What the words mean: {meanings}", meanings=joined(words)),)))
    return (Table(tuple(rows)),) if rows else ()


def _terms(services: Sequence[ServiceBill]) -> Iterator[Phrase]:
    """A paragraph for each group of services that share terms. Those that all of them have come last."""
    groups: dict[tuple[int, ...], list[Phrase]] = {}
    for term in each_once(term for service in services for term in service.terms):
        having = tuple(at for at, service in enumerate(services) if term in service.terms)
        groups.setdefault(having, []).append(term)
    shared = groups.pop(tuple(range(len(services))), None)
    for having, terms in groups.items():
        yield say("{code}: {text}", code=all_of(_name(services[at]) for at in having), text=joined(terms))
    if shared:
        yield joined(shared)


def _name(service: ServiceBill) -> Phrase:
    return say("{name} ({code})", name=utility_name(service.utility), code=service.code)
