package org.rollcall.rpki.object;

/** The universal types that RPKI objects are made of, with their identifier octets (X.690 §8.1.2). */
enum Tag {
    BOOLEAN(0x01, "Boolean"),
    INTEGER(0x02, "Integer"),
    BIT_STRING(0x03, "BitString"),
    OCTET_STRING(0x04, "OctetString"),
    NULL(0x05, "Null"),
    OBJECT_IDENTIFIER(0x06, "ObjectIdentifier"),
    UTF8_STRING(0x0c, "UTF8String"),
    PRINTABLE_STRING(0x13, "PrintableString"),
    IA5_STRING(0x16, "IA5String"),
    UTC_TIME(0x17, "UTCTime"),
    GENERALIZED_TIME(0x18, "GeneralizedTime"),
    SEQUENCE(0x30, "Sequence"),
    SET(0x31, "Set");

    final int octet;
    final String title;

    Tag(int octet, String title) {
        this.octet = octet;
        this.title = title;
    }
}
