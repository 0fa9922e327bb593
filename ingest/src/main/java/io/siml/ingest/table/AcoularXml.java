package io.siml.ingest.table;

import io.siml.core.InputException;
import io.siml.core.array.Layout;
import io.siml.core.array.Sensor;
import io.siml.core.array.Vector3;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.MissingResourceException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/** Acoular's layouts and calibrations: an element "pos" for each microphone, whose attributes are a row's cells. */
final class AcoularXml {
    private AcoularXml() {}

    /** From the attributes Name, x, y and z, in metres. */
    static Layout layout(String text) {
        AtomicInteger index = new AtomicInteger();
        return new Layout(read(
                text,
                row -> new Sensor(
                        row.cells().getOrDefault("name", Integer.toString(index.getAndIncrement())),
                        new Vector3(row.number("x"), row.number("y"), row.number("z")),
                        true)));
    }

    static <T> List<T> read(String text, Function<HeadedTable.Row, T> convert) {
        List<T> rows = new ArrayList<>();
        XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
        // A table must not be able to make us open other files.
        factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        try {
            XMLStreamReader xml = factory.createXMLStreamReader(new StringReader(text.strip()));
            while (xml.hasNext()) {
                if (xml.next() == XMLStreamReader.START_ELEMENT
                        && xml.getLocalName().equals("pos")) {
                    rows.add(rowAt(xml).as(convert));
                }
            }
            return rows;
        } catch (XMLStreamException | MissingResourceException e) {
            throw new InputException(
                    "this is not valid XML: " + String.valueOf(e.getMessage()).replace('\n', ' '), e);
        }
    }

    private static HeadedTable.Row rowAt(XMLStreamReader xml) {
        Map<String, String> cells = new HashMap<>();
        for (int k = 0; k < xml.getAttributeCount(); k++) {
            cells.put(
                    xml.getAttributeLocalName(k).toLowerCase(Locale.ROOT),
                    String.join(" ", Cells.lines(xml.getAttributeValue(k))).strip());
        }
        return new HeadedTable.Row(cells, xml.getLocation().getLineNumber());
    }
}
