"""PSS/E cases as Modelica."""

from harness.cases.importing import Imported, import_case

__all__ = ["Imported", "import_case"]
