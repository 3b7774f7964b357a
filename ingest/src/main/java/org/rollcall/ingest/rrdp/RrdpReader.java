package org.rollcall.ingest.rrdp;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.io.InputStream;
import java.math.BigInteger;
import java.util.Locale;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.jspecify.annotations.Nullable;
import org.rollcall.ingest.Blob;
import org.rollcall.ingest.Capped;
import org.rollcall.ingest.Names;
import org.rollcall.schemas.Failure;
import org.rollcall.schemas.Text;

/** Reads one RRDP file, in bounded memory and with no DTD. */
public final class RrdpReader {
    public static final int MAX_OBJECTS = 2_000_000;
    private static final String NAMESPACE = "http://www.ripe.net/rpki/rrdp";
    private static final int MARKUP_BYTES = 1 << 20;
    private static final XMLInputFactory FACTORY = factory();

    private final Capped input;
    private final XMLStreamReader xml;
    private final String kind;
    private final String session;
    private final BigInteger serial;
    private final Base64Text text = new Base64Text();
    private final Set<String> deviations = new TreeSet<>();

    /** Takes one element of a snapshot or delta. */
    @FunctionalInterface
    public interface Changes {
        /**
         * @param replaces the hash of the object that it replaces or withdraws, if it gives one
         * @param content null for a withdrawal
         */
        void accept(String uri, @Nullable String replaces, @Nullable Blob content) throws IOException;
    }

    /** Reads as far as the root element. */
    public RrdpReader(InputStream in) throws IOException {
        input = new Capped(in, MARKUP_BYTES, "a tag or comment in it is longer than 1 MB");
        try {
            xml = FACTORY.createXMLStreamReader(input);
        } catch (XMLStreamException e) {
            throw malformed(e);
        }
        if (!nextElement()
                || !NAMESPACE.equals(xml.getNamespaceURI())
                || !"1".equals(xml.getAttributeValue(null, "version"))) {
            throw new IOException("not an RRDP file of version 1 (RFC 8182 §3.5)");
        }
        kind = xml.getLocalName();
        session = attribute("session_id", "[0-9A-Za-z-]{1,64}");
        serial = new BigInteger(attribute("serial", "[0-9]{1,60}"));
    }

    private static XMLInputFactory factory() {
        XMLInputFactory factory = new com.ctc.wstx.stax.WstxInputFactory();
        factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
        factory.setProperty(com.ctc.wstx.api.WstxInputProperties.P_LAZY_PARSING, false);
        factory.setProperty(com.ctc.wstx.api.WstxInputProperties.P_MAX_ATTRIBUTES_PER_ELEMENT, 32);
        factory.setProperty(com.ctc.wstx.api.WstxInputProperties.P_INPUT_BUFFER_LENGTH, 32_000);
        return factory;
    }

    /** {@code notification}, {@code snapshot} or {@code delta}. */
    public String kind() {
        return kind;
    }

    public String session() {
        return session;
    }

    public BigInteger serial() {
        return serial;
    }

    /** Breaches that were tolerated. */
    public Set<String> deviations() {
        return deviations;
    }

    public Notification notification() throws IOException {
        require("notification");
        Notification.Link snapshot = null;
        NavigableMap<BigInteger, Notification.Link> deltas = new TreeMap<>();
        while (nextElement()) {
            Notification.Link link = new Notification.Link(
                    attribute("uri", "[!-~]{1,2048}"),
                    attribute("hash", "[0-9A-Fa-f]{64}").toLowerCase(Locale.ROOT));
            if (xml.getLocalName().equals("snapshot") && snapshot == null) {
                snapshot = link;
            } else if (xml.getLocalName().equals("delta")) {
                deltas.put(new BigInteger(attribute("serial", "[0-9]{1,60}")), link);
            } else {
                throw unexpected();
            }
            if (deltas.size() > Notification.MAX_DELTAS) {
                deltas.pollFirstEntry();
            }
            if (nextElement()) {
                throw unexpected();
            }
        }
        if (snapshot == null) {
            throw new IOException("it names no snapshot (RFC 8182 §3.5.1.3)");
        }
        return new Notification(session, serial, snapshot, deltas);
    }

    public void changes(Changes out) throws IOException {
        require(kind.equals("delta") ? "delta" : "snapshot");
        int count = 0;
        for (; nextElement(); count++) {
            boolean publish = xml.getLocalName().equals("publish");
            if (!publish && !(kind.equals("delta") && xml.getLocalName().equals("withdraw"))) {
                throw unexpected();
            }
            if (count >= MAX_OBJECTS) {
                throw new IOException("it has more than " + MAX_OBJECTS + " objects");
            }
            Optional<String> uri = Names.fileUri(requireNonNullElse(xml.getAttributeValue(null, "uri"), ""));
            String replaces = xml.getAttributeValue(null, "hash");
            Blob content = content();
            if (uri.isEmpty()) {
                deviations.add("An element without a usable rsync URI was passed over.");
            } else {
                out.accept(
                        uri.get(),
                        replaces == null ? null : replaces.toLowerCase(Locale.ROOT),
                        publish ? content : null);
            }
        }
        if (count == 0 && kind.equals("delta")) {
            deviations.add("A delta has no elements.");
        }
    }

    private Blob content() throws IOException {
        for (int event = next(); event != XMLStreamConstants.END_ELEMENT; event = next()) {
            if (event == XMLStreamConstants.START_ELEMENT) {
                throw unexpected();
            }
            if (event == XMLStreamConstants.CHARACTERS || event == XMLStreamConstants.CDATA) {
                text.append(xml.getTextCharacters(), xml.getTextStart(), xml.getTextLength());
            }
        }
        // One object's bad text must not cost the rest; its manifest will show the damage.
        return text.take().orElseGet(() -> {
            deviations.add("An object that is not in base64 was read as empty.");
            return Blob.of(new byte[0]);
        });
    }

    /** False at the end of the enclosing element. */
    private boolean nextElement() throws IOException {
        int event = next();
        while (event != XMLStreamConstants.START_ELEMENT && event != XMLStreamConstants.END_ELEMENT) {
            event = next();
        }
        return event == XMLStreamConstants.START_ELEMENT;
    }

    private int next() throws IOException {
        try {
            input.renew();
            int event = xml.next();
            if (event == XMLStreamConstants.DTD) {
                throw new IOException("it has a DTD, which RRDP does not allow");
            }
            return event;
        } catch (XMLStreamException | RuntimeException e) {
            throw malformed(e);
        }
    }

    private String attribute(String name, String pattern) throws IOException {
        String value = xml.getAttributeValue(null, name);
        if (value == null || !value.strip().matches(pattern)) {
            throw new IOException(
                    "line " + xml.getLocation().getLineNumber() + ": its " + name + " is missing or malformed");
        }
        return value.strip();
    }

    private void require(String wanted) throws IOException {
        if (!kind.equals(wanted)) {
            throw new IOException("an RRDP " + Text.cut(kind, 40) + " file, not a " + wanted);
        }
    }

    private IOException unexpected() {
        return new IOException("line " + xml.getLocation().getLineNumber() + ": unexpected element "
                + Text.cut(xml.getLocalName(), 40));
    }

    private static IOException malformed(Exception e) {
        return new IOException(
                "not well-formed XML: " + Text.cut(Failure.describe(e).replaceAll("\\s+", " "), 200));
    }
}
