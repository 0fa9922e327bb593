package io.siml.sinks.archive;

import io.siml.core.map.IntensityMap;
import io.siml.core.window.Window;
import io.siml.sinks.wire.ResultProto;
import java.util.List;
import java.util.Optional;

/** A result as it is read back. Its {@code fields} lack the maps and the layout. */
public record ArchivedMap(
        MapName name,
        Window window,
        IntensityMap map,
        List<IntensityMap> polarised,
        Optional<IntensityMap> significance,
        ResultProto.Result fields) {}
