package org.rollcall.rpki.resource;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigInteger;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ResourceSetTest {
    private static List<Range> ranges() {
        return IntStream.range(0, 1000)
                .mapToObj(i -> BigInteger.valueOf(4L * i).shiftLeft(116))
                .map(low -> new Range(low, low.add(BigInteger.TEN)))
                .toList();
    }

    @Test
    void equalLongListsShareOneCopyThatReadsAsTheyDid() {
        ResourceSet set = new ResourceSet(false, ranges());

        assertThat(new ResourceSet(false, ranges()).ranges()).isSameAs(set.ranges());
        assertThat(set.ranges()).isEqualTo(ranges()).hasSameHashCodeAs(ranges());
        assertThat(set.contains(ranges().get(999))).isTrue();
        assertThat(set.contains(new Range(BigInteger.TEN, BigInteger.valueOf(11))))
                .isFalse();
    }

    @ParameterizedTest
    @CsvSource({
        "0, ::",
        "1, ::1",
        "20010db8000000000000000000000000, 2001:db8::",
        "20010db8000000010001000100010001, 2001:db8:0:1:1:1:1:1",
        "20010db8000000000001000000000001, 2001:db8::1:0:0:1",
        "20010000000000010000000000000001, 2001:0:0:1::1"
    })
    void anIpv6AddressIsWrittenAsRfc5952Says(String hex, String text) {
        assertThat(Family.IPV6.format(new BigInteger(hex, 16))).isEqualTo(text);
    }
}
