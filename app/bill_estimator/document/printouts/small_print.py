"""The foot of a printout: its notices, and what the schedules commit the customer to. Each stands once."""

from collections.abc import Iterable, Iterator, Sequence

from bill_estimator.document.model import Row, Table, utility_name
from bill_estimator.phrases import Phrase, joined, say
from bill_estimator.rating.bill import ServiceBill
from bill_estimator.rating.wording.fragments import all_of, each_once

_OF_A_SERVICE = "{code}: {text}"


def small_print(notices: Iterable[Phrase], services: Iterable[ServiceBill]) -> tuple[Table, ...]:
    by_code = {(each.code, *map(str, each.terms)): each for each in services}
    rows = [Row("notice", (text,)) for text in (*merged_notices(notices), *_terms(list(by_code.values())))]
    return (Table((Row("section", (say("Please note"),)), *rows)),) if rows else ()


def merged_notices(notices: Iterable[Phrase]) -> Iterator[Phrase]:
    """What is said of several services is said once, of them all."""
    notices = each_once(notices)
    of_services = [each.values for each in notices if each.template == _OF_A_SERVICE]
    for notice in notices:
        if notice.template != _OF_A_SERVICE:
            yield notice
            continue
        text = notice.values["text"]
        whose = [say("{text}", text=each["code"]) for each in of_services if each["text"] == text]
        if whose[0].values["text"] == notice.values["code"]:
            yield say("{code}: {text}", code=all_of(whose), text=text)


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
