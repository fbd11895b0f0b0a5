"""The classes and named individuals of our own namespace."""

from pyoxigraph import NamedNode

from ontology.terms import FG, FOAF, PREMIS, RDF, SKOS

# Each class, with its label and the class that it narrows.
CLASSES: dict[NamedNode, tuple[str, NamedNode | None]] = {
    FG.Unit: ("Unit of description", PREMIS.IntellectualEntity),
    FG.WithdrawnUnit: ("Withdrawn unit", None),
    FG.EarlierVersion: ("Earlier version of a description", None),
    FG.Source: ("An input, kept as it was delivered", PREMIS.Object),
    FG.Children: ("A unit's children, in order", RDF.Seq),
    FG.Family: ("Family", FOAF.Agent),
    FG.Place: ("Place", SKOS.Concept),
    FG.Period: ("Period", SKOS.Concept),
}

INDIVIDUALS: dict[NamedNode, str] = {
    FG.WholeUnit: "The description and the files of a unit, and all below it",
    FG.Files: "The files of a unit, and of all below it",
    FG.Copying: "Taking copies of the files of a unit, and of all below it",
    FG.Holdings: "The archive, as the holder of its top-level units",
    FG.Desk: "The archivists, as the supplier of the units that they create",
    FG.staff: "The graph of all that the public may not see",
}
