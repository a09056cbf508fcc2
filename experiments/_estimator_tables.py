"""The dissertation's tables of estimators, and the tables and labels of `estimator_comparison`."""

import numpy as np

import harness

# The column of each method in its tables, which have one for both Prony and the matrix pencil.
COLUMNS = {"prony": 0, "pencil": 0, "era": 1, "ssi": 2, "recursive": 3}
# Tables 3.1 and 3.4: the lowest and the highest frequency in Hz, and the deviation in percent.
SPREADS = {
    ("kundur", "apart"): {
        "natural": ("0.583 0.864 32.5", "0.397 0.859 53.7", "0.606 0.79 23.3", "0.61 0.766 20.3"),
        "forced": ("0.769 0.801 3.99", "0.769 0.811 5.18", "0.635 0.72 11.8", "0.786 0.816 3.7"),
    },
    ("kundur", "close"): {
        "natural": ("none none none", "0.396 0.644 38.5", "0.623 0.662 5.89", "0.625 0.664 5.08"),
        "forced": ("0.582 0.654 11.0", "0.578 0.627 7.81", "0.57 0.621 8.21", "0.581 0.62 6.29"),
    },
    ("ieee68", "apart"): {
        "natural": ("0.336 0.787 57.3", "0.287 0.899 68.7", "0.403 0.779 48.3", "0.501 0.701 28.5"),
        "forced": ("0.776 0.841 7.7", "0.789 0.806 2.1", "0.776 0.82 5.4", "0.787 0.801 1.7"),
    },
    ("ieee68", "close"): {
        "natural": ("none none none", "0.559 0.812 31.1", "0.27 0.799 66.2", "0.596 0.669 10.9"),
        "forced": ("0.52 0.61 14.7", "0.586 0.655 10.5", "0.583 0.679 14.1", "0.571 0.603 5.3"),
    },
}
# Table 5.2: the frequency in Hz, and the damping ratio.
AFTER_EVENTS = {
    ("kundur", "close_late"): {
        "ringdown_natural": ("0.624 0.1124", "0.621 0.1058", "0.632 0.1189", "0.635 0.1119"),
        "load_change_natural": ("0.609 0.1087", "0.642 0.1125", "0.63 0.1045", "0.61 0.1057"),
        "cyclic_load_natural": ("none none", "0.664 0.0826", "0.678 0.0961", "0.615 0.0904"),
        "cyclic_load_forced": ("0.604 0.0012", "0.609 0.00084", "0.594 0.00085", "0.591 0.0009"),
    },
    ("ieee68", "close_late"): {
        "ringdown_natural": ("0.581 0.0052", "0.576 0.0043", "0.595 0.0038", "0.591 0.0035"),
        "load_change_natural": ("0.584 0.0635", "0.595 0.0724", "0.57 0.0589", "0.55 0.0612"),
        "cyclic_load_natural": ("none none", "0.52 0.0104", "0.457 0.0225", "0.62 0.0118"),
        "cyclic_load_forced": ("0.602 0.0006", "0.606 0.00052", "0.592 0.00074", "0.595 0.00045"),
    },
}
METHOD_NAMES = {
    "prony": "Prony",
    "pencil": "Matrix pencil",
    "era": "ERA",
    "ssi": "Stochastic subspace",
    "recursive": "Recursive subspace",
    "pem": "Prediction error",
}
QUANTITIES = {
    "*_seen": "share of windows that show the * mode",
    "*_kept": "share of windows in which the * mode passes the screening",
    "*_lowest": "lowest frequency of the * mode (Hz)",
    "*_highest": "highest frequency of the * mode (Hz)",
    "*_deviation": "range of the * mode's frequency (% of the highest)",
    "*_worst_error": "largest error of the * mode's frequency (%)",
    "ringdown_*_hz": "frequency of the * mode after the fault (Hz)",
    "ringdown_*_damping": "damping ratio of the * mode after the fault",
    "load_change_*_hz": "frequency of the * mode after the load step (Hz)",
    "load_change_*_damping": "damping ratio of the * mode after the load step",
    "cyclic_load_*_hz": "frequency of the * mode under the cyclic load (Hz)",
    "cyclic_load_*_damping": "damping ratio of the * mode under the cyclic load",
}
LABELS = {
    f"{method}_{pattern}": f"{name}: {quantity}"
    for method, name in METHOD_NAMES.items()
    for pattern, quantity in QUANTITIES.items()
}


def published(network, case):
    """Give the dissertation's figures for a case, by the names of the metrics."""
    figures = {}
    layouts = (SPREADS, ("lowest", "highest", "deviation")), (AFTER_EVENTS, ("hz", "damping"))
    for source, names in layouts:
        for row, cells in source.get((network, case), {}).items():
            for method, column in COLUMNS.items():
                keys = [f"{method}_{row}_{name}" for name in names]
                figures |= zip(keys, cells[column].split(), strict=True)
    return figures


def tables(metrics, figures, methods, events):
    """Lay the metrics out as the dissertation does, each beside its published figure."""

    def table(rows, columns):
        """Take the columns as the metrics' last words, each with its title and its format."""
        published_columns = {key.rpartition("_")[2] for key in figures}
        header, lines = ["mode", "method"], []
        for name, (title, _) in columns.items():
            header += [title, "published"] if name in published_columns else [title]
        for row in rows:
            for method in methods:
                line = [row.replace("_", " "), method]
                for name, (_, form) in columns.items():
                    key = f"{method}_{row}_{name}"
                    line.append("-" if np.isnan(metrics[key]) else format(metrics[key], form))
                    if name in published_columns:
                        line.append(figures.get(key, ""))
                lines.append(line)
        return harness.Table(header, lines)

    spread = {
        "seen": ("windows found", ".0%"),
        "kept": ("windows kept", ".0%"),
        "lowest": ("lowest Hz", ".3f"),
        "highest": ("highest Hz", ".3f"),
        "deviation": ("deviation %", ".1f"),
        "worst_error": ("worst error %", ".1f"),
    }
    after = [f"{event}_natural" for event in events]
    if "cyclic_load" in events:
        after.append("cyclic_load_forced")
    return {
        "Over all windows": table(["natural", "forced"], spread),
        "After each event": table(
            after, {"hz": ("Hz", ".3f"), "damping": ("damping ratio", ".4f")}
        ),
    }
