package org.rollcall.validator;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.rollcall.issuer.lab.LabCa;
import org.rollcall.rpki.Hash;
import org.rollcall.rpki.state.Summary;
import org.rollcall.testkit.World;

class KnownKeysTest {
    private final World world = new World();

    private static Summary parsed(LabCa ca, String name, byte[] bytes) {
        return Summary.of(ca.point(), name, bytes, Hash.of(bytes));
    }

    private void meetAlpha() {
        KnownKeys.settle(
                parsed(world.lab.anchor(), "alpha.cer", world.lab.anchor().product("alpha.cer")));
    }

    @Test
    void aGoodSignatureIsSettledAsTheJudgeWouldSettleIt() {
        Summary roa = parsed(world.alpha, "a1.roa", world.alpha.product("a1.roa"));
        meetAlpha();

        Summary settled = KnownKeys.settle(roa);

        assertThat(roa.issuance().unverified()).isNotNull();
        assertThat(settled.issuance().unverified()).isNull();
        assertThat(settled.flaws()).isEmpty();
    }

    @Test
    void aBadSignatureIsLeftForTheJudgeSoThatTimingDoesNotShow() {
        byte[] bytes =
                world.alpha.served().get(world.alpha.point() + "alpha.crl").clone();
        bytes[bytes.length - 1] ^= 1;
        Summary crl = parsed(world.alpha, "alpha.crl", bytes);
        meetAlpha();

        assertThat(KnownKeys.settle(crl)).isSameAs(crl);
    }
}
