"""Stream variables: what flows into a connector is the mix of what the others give (chapter 15)."""

import functools
from collections.abc import Iterator

from harness.compiler.instantiation.connections.connection_sets import Connections, End
from harness.compiler.instantiation.elements import variables
from harness.compiler.instantiation.elements.components import Component, components_of
from harness.compiler.instantiation.errors import refusal
from harness.compiler.instantiation.expressions import operators
from harness.compiler.instantiation.expressions.operators import arithmetic
from harness.compiler.instantiation.sections.equations import Equality
from harness.compiler.instantiation.values import Symbolic, Value

_LEAST_FLOW = 1e-10
"""Each connector counts as giving this much, so that the mix is defined while nothing flows."""


def flow_of(stream: Component) -> Symbolic:
    """Give the flow variable that carries a stream variable."""
    connector = stream.owner
    while connector.component and not connector.component.is_connector:
        connector = connector.component.owner
    flows = [each for each in components_of(connector) if each.connection == "flow"]
    if len(flows) != 1 or not flows[0].scalar or flows[0].dimensions:
        rule = f"the stream variable {stream.name} needs a connector with one scalar flow variable"
        raise refusal(stream.place, rule)
    flow: Symbolic = variables.value_of(flows[0])
    return flow


def in_stream(stream: Symbolic, connections: Connections) -> Value:
    """Give ``inStream(stream)``."""
    end = (stream, True)
    return _mix(end, connections) if len(connections.sets.get(end, ())) > 1 else stream


def _mix(receiver: End, connections: Connections) -> Value:
    givers = [end for end in connections.sets[receiver] if end != receiver]
    values = [stream if inside else in_stream(stream, connections) for stream, inside in givers]
    if len(values) == 1:
        return values[0]
    weights = []
    for end in givers:
        flow = flow_of(connections.ports[end].component)
        weights.append(
            operators.extreme("max", operators.negated(flow) if end[1] else flow, _LEAST_FLOW)
        )
    add = functools.partial(arithmetic, "+")
    weighted = [arithmetic("*", *both) for both in zip(weights, values, strict=True)]
    return arithmetic("/", functools.reduce(add, weighted), functools.reduce(add, weights))


def equations(connections: Connections) -> Iterator[Equality]:
    """Give the equation of each stream variable that is connected as an outside one."""
    for end, group in connections.sets.items():
        component = connections.ports[end].component
        if component.connection == "stream" and not end[1] and len(group) > 1:
            yield Equality(end[0], _mix(end, connections), component.place)
