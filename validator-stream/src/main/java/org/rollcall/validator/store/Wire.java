package org.rollcall.validator.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;

/** A buffer of variable-length numbers and length-prefixed bytes, for writing or for reading. */
final class Wire {
    private byte[] bytes;
    private int at;

    Wire() {
        this(new byte[512]);
    }

    Wire(byte[] bytes) {
        this.bytes = bytes;
    }

    void writeLong(long value) {
        reserve(10);
        long rest = value;
        for (; rest >>> 7 != 0; rest >>>= 7) {
            bytes[at++] = (byte) (rest | 0x80);
        }
        bytes[at++] = (byte) rest;
    }

    void writeBytes(byte[] value) {
        writeLong(value.length);
        reserve(value.length);
        System.arraycopy(value, 0, bytes, at, value.length);
        at += value.length;
    }

    long readLong() {
        long value = 0;
        for (int shift = 0; ; shift += 7) {
            byte next = bytes[at++];
            value |= (long) (next & 0x7f) << shift;
            if (next >= 0) {
                return value;
            }
        }
    }

    byte[] readBytes() {
        int length = (int) readLong();
        at += length;
        return Arrays.copyOfRange(bytes, at - length, at);
    }

    String readString() {
        int length = (int) readLong();
        at += length;
        return new String(bytes, at - length, length, UTF_8);
    }

    byte[] toBytes() {
        return Arrays.copyOf(bytes, at);
    }

    private void reserve(int more) {
        if (at + more > bytes.length) {
            bytes = Arrays.copyOf(bytes, Math.max(2 * bytes.length, at + more));
        }
    }
}
