package org.rollcall.schemas;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.BooleanNode;
import com.fasterxml.jackson.databind.node.LongNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.io.IOException;
import java.util.Collection;
import java.util.Map;
import org.apache.avro.generic.IndexedRecord;
import org.jspecify.annotations.Nullable;

/** Plain JSON, in which an Avro record is an object and a union is its value. */
public final class Json {
    private static final ObjectMapper MAPPER = new ObjectMapper();

    private Json() {}

    public static ObjectNode object() {
        return MAPPER.createObjectNode();
    }

    public static JsonNode parse(String text) throws IOException {
        return MAPPER.readTree(text);
    }

    /** An object of alternating names and values. */
    public static ObjectNode of(@Nullable Object... pairs) {
        ObjectNode node = object();
        for (int i = 0; i < pairs.length; i += 2) {
            node.set(String.valueOf(pairs[i]), tree(pairs[i + 1]));
        }
        return node;
    }

    public static JsonNode tree(@Nullable Object value) {
        if (value instanceof JsonNode node) {
            return node;
        }
        if (value instanceof IndexedRecord avro) {
            ObjectNode node = object();
            avro.getSchema().getFields().forEach(field -> node.set(field.name(), tree(avro.get(field.pos()))));
            return node;
        }
        if (value instanceof Collection<?> items) {
            ArrayNode node = MAPPER.createArrayNode();
            items.forEach(item -> node.add(tree(item)));
            return node;
        }
        if (value instanceof Map<?, ?> entries) {
            ObjectNode node = object();
            entries.forEach((name, item) -> node.set(String.valueOf(name), tree(item)));
            return node;
        }
        if (value instanceof Long || value instanceof Integer) {
            return LongNode.valueOf(((Number) value).longValue());
        }
        if (value instanceof Boolean truth) {
            return BooleanNode.valueOf(truth);
        }
        return value == null ? NullNode.instance : TextNode.valueOf(value.toString());
    }

    /** One line that is safe on a terminal too: JSON itself lets C1 controls and bidirectional marks through. */
    public static String line(@Nullable Object value) {
        String json = tree(value).toString();
        StringBuilder safe = new StringBuilder(json.length());
        for (int i = 0; i < json.length(); i++) {
            char c = json.charAt(i);
            if (c > '~' && c != '§' && c != '…') {
                safe.append(String.format("\\u%04x", (int) c));
            } else {
                safe.append(c);
            }
        }
        return safe.toString();
    }
}
