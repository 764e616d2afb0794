import pytest

from wrenchplan.schema.cells import INTERVAL, CellError

SPELLINGS = {
    "1 day": "Daily; D; diário; täglich; every day",
    "10 days": "10d; 10 DAYS; alle 10 Tage; co 10 dni; 10 day(s)",
    "1 week": "weekly; W; 1 WEEKS; semanal; wöchentlich; co tydzień; once a week; hebdomadaire",
    "2 weeks": "fortnightly; every other week; 2-weekly; two weeks; quinzenal",
    "12 weeks": "12 W; 12wk; 12.0 weeks",
    "1 month": "monthly; M; 1 MON; mensal; monatlich; co miesiąc; 12 per year",
    "2 months": "bimestral; every second month",
    "3 months": "3M; Quarterly; Q; trimestral; 3-monthly; P3M; 4x/year; vierteljährlich; tous les 3 mois; ogni 3 mesi",
    "6 months": "every 6 months; Semi-annual; half-yearly; twice a year; a cada 6 meses; 0,5 Jahre; co pół roku",
    "18 months": "1.5 years",
    "1 year": "Annual; A; 1Y; yearly; anual; jährlich; raz w roku; per annum",
    "2 years": "biennial; 2 YR; co 2 lata",
}


@pytest.mark.parametrize(("meant", "spellings"), SPELLINGS.items())
def test_each_spelling_is_its_interval(meant, spellings):
    assert {text: str(INTERVAL.read(text)) for text in spellings.split("; ")} == dict.fromkeys(
        spellings.split("; "), meant
    )


@pytest.mark.parametrize(
    ("cause", "texts"),
    [
        ("can mean twice", "bimonthly; Bi-weekly; biannual; bimensal"),
        ("goes by a meter", "500 h; 10,000 km; every 250 running hours"),
        (
            "is not an interval",
            "3; 0 days; -1 weeks; 1.5 weeks; 1.000 days; S; 2T; Mon; twice a week; as needed; 999 years",
        ),
    ],
)
def test_what_would_be_a_guess_is_refused(cause, texts):
    for text in texts.split("; "):
        with pytest.raises(CellError, match=cause):
            INTERVAL.read(text)
