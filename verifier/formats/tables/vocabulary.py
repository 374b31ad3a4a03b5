"""What the names of columns and the labels of rows say. The patterns match ``words(name)``."""

import re

INDEX = re.compile(r"|unnamed \d+|index|level 0|row ?names?|x( 1)?")
SUMMARY = re.compile(
    r"(?:grand |sub ?)?totals?(?: \w+)?|sum|summe|gesamt|mean|average|avg|median|all"
)
STATISTIC = re.compile(
    rf"{SUMMARY.pattern}|m(?:in|ax)(?:imum)?|count|n|s[de]|std|st ?dev|var(?:iance)?"
)

PLAIN_GENOTYPE = re.compile(r"genotypes?|sequences?|seq|variant")
GENOTYPE = re.compile(
    r"(?:(?:aa|nt|dna|rna|protein|mutated|mutant|variant) )?"
    r"(?:genotypes?|sequences?|seq|variants?|mutants?|mutations?|substitutions|haplotypes?)"
    r"|hgvs(?: \w+)?"
)
VALUE = re.compile(r"fitness|cost|phenotypes?|dms score")
POSITION = re.compile(r"pos|position|site|residue|resi")
NAME = re.compile(r"(?:\w+ )?(?:id|name|label)|strain|clone|sample|accession|barcode|no|nr|row")
# What describes a measurement, and is neither its value nor a site.
ERROR = re.compile(
    r"(?:.* )?(?:s ?[de]|sem|std\w*|st ?dev\w*|err(?:or)?s?|sigma|var|variance|deviation"
    r"|uncertainty|ci|cv|lower|upper|[pq] ?val\w*|p ?adj\w*|adj p|fdr)(?: .*)?"
)
ASIDE = re.compile(
    rf"{ERROR.pattern}|(?:.* )?(?:counts?|reads|coverage|bin|rank|hamming|nham)(?: .*)?"
    r"|(?:n|num|no|number)(?: .*[a-z].*)?|n?(?:mut|rep)s|n(?:mut|rep|obs)|mutation (?:order|number)"
    r"|(?:\w+ )?(?:rep|replicate|replica|repeat|batch|plate|well|run|trial|experiment|day|date|time"
    r"|env|environment|condition|treatment|temp|temperature|notes?|comments?)(?: id| no| number)?"
)
# What a genotype was measured under. Such a column may be the value, as a concentration can.
CONDITION = re.compile(
    r"(?:\w+ )?(?:dose|dosage|dosis|conc|concentration|konzentration|dilution|gen|generation"
    r"|passage|cycle|drug|antibiotic|inducer|ligand|substrate|medium|media|diet|host|seed|lineage"
    r"|population|replikat|wiederholung|r[eé]plicat?|temperatur|zeit|timepoint|hour|week|year"
    r"|assay|library)s?"
    r"(?: (?:id|no|number|level|name|type|[munµμ]? ?[mg](?: m?l)?))?|time ?(?:point|h|min)|p ?h"
)
# Fitness by another name is no better for being higher, or is not what was measured.
LOSS = re.compile(
    r"\b(?:costs?|loss(?:es)?|de(?:fects?|ficit|crease|cline)|burden|penalty|reduction|drop)\b"
)
_UNMEASURED = re.compile(
    r"\b(?:pred\w*|expected|fitted|model\w*|additive|wt|wild ?type|ref|reference|parent\w*"
    r"|ancest\w*|control|baseline)\b"
)

PLAIN_ENDS = [{"source", "target"}, {"from", "to"}, {"src", "dst"}]
EDGE_ATTRIBUTE = re.compile(
    r"(?:edge )?(?:id|key|label|type|weights?|w|cost|dist(?:ance)?|length|capacity|value|count|n"
    r"|(?:\w+ )?score|time(?:stamp)?|date|year|rating|sign|notes?|comments?|colou?r|edge)"
)
_FIRST_END = "source from src start origin tail parent sender left first"
_SECOND_END = "target to dst dest destination end head child receiver recipient sink right second"
_OPPOSITES = [
    (_FIRST_END.split(), _SECOND_END.split()),
    *(([first], [second]) for first, second in ("12", "01", "ab", "ij", "uv", "xy")),
]


def words(name: str) -> str:
    """A name in one spelling: ``nMut``, ``N_mut`` and ``n.mut`` are all ``n mut``."""
    parted = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[^\W\d])(?=\d)", " ", name[:200])
    return " ".join(re.findall(r"[^\W_]+", parted.lower()))


def is_summary(label: str) -> bool:
    return bool(SUMMARY.fullmatch(words(label)))


def is_unmeasured(name: str) -> bool:
    """A prediction or a reference, but not a measurement that is relative to one."""
    is_relative = re.search(r"\b(?:rel|relative|vs|to|over|ratio|norm\w*)\b", name)
    return bool(_UNMEASURED.search(name)) and not is_relative


def named_ends(names: list[str]) -> list[tuple[int, int]]:
    """Pairs of columns such as source and target, or gene A and gene B."""
    places = {words(name): i for i, name in enumerate(names[:200])}
    pairs = [
        (i, places[partner])
        for name, i in places.items()
        for firsts, seconds in _OPPOSITES
        for first in {*firsts} & {*name.split()}
        for second in seconds
        if (partner := " ".join(second if w == first else w for w in name.split())) in places
    ]
    return [p for p in pairs if {words(names[i]) for i in p} in PLAIN_ENDS] or sorted(pairs)
