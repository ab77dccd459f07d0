"""A word is explained beside its first use on a printout, and nowhere else."""

from bill_estimator.phrases import Phrase, Wording, render, say
from bill_estimator.rating.bill import ServiceBill

_USAGE = say("Usage")


class Glossary:
    def __init__(self) -> None:
        self._given: list[Phrase] = []
        self._area: Phrase | None = None

    def of_charge(self, label: Phrase, service: ServiceBill) -> Wording:
        """`delivering it`, for `Distribution` and for `Distribution, first 500 kWh`."""
        return self._meaning(str(label).partition(", ")[0], service)

    def facts(self, service: ServiceBill) -> tuple[Phrase, ...]:
        """What the service was priced from: `6 ccf (748 gallons each)`, `Tap size ¾″`."""
        return tuple(self._fact(fact, service) for fact in service.facts)

    def area(self, service: ServiceBill) -> tuple[Phrase, ...]:
        """Unless the last service that had one had the same."""
        if not service.area or service.area == self._area:
            return ()
        self._area = service.area
        return (service.area,)

    def _fact(self, fact: Phrase, service: ServiceBill) -> Phrase:
        label, figure = fact.values.get("label", ""), fact.values.get("value", "")
        unit = render(figure).rpartition(" ")[2]
        shown = figure if label == _USAGE and isinstance(figure, Phrase) else fact
        meaning = self._meaning(render(label), service) or self._meaning(unit, service)
        return say("{text} ({source})", text=shown, source=meaning) if meaning else shown

    def _meaning(self, word: str, service: ServiceBill) -> Wording:
        for meaning in service.meanings:
            if meaning.word == word and meaning.text not in self._given:
                self._given.append(meaning.text)
                return meaning.text
        return ""
