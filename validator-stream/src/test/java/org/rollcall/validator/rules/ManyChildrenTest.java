package org.rollcall.validator.rules;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.rollcall.issuer.TypedResources;
import org.rollcall.issuer.lab.LabCa;
import org.rollcall.testkit.World;
import org.rollcall.validator.Judged;

/** A parent with enough children that what was found of them is remembered from one judgement to the next. */
class ManyChildrenTest {
    private final World world = new World();
    private final List<LabCa> children = IntStream.range(0, 40)
            .mapToObj(i -> world.gamma.child("c" + i, World.SITE, TypedResources.parse("10.2." + (100 + i) + ".0/24")))
            .toList();

    @BeforeEach
    void judgeThrice() {
        children.forEach(LabCa::publish);
        for (int i = 0; i < 3; i++) {
            world.gamma.publish();
            world.snapshot();
        }
    }

    private List<String> events() {
        return World.brief(Judged.events(world.snapshot()));
    }

    @Test
    void aChildThatIsRevokedAndStillListedIsInvalid() {
        world.gamma.revoke("c7.cer");
        world.gamma.publish();
        assertThat(events()).containsExactlyInAnyOrder("open object-invalid gamma", "open authority-removed c7");
    }

    @Test
    void aChildThatItsParentNoLongerCoversIsInvalid() {
        world.gamma.resize(TypedResources.parse("10.2.0.0-10.2.138.255, AS64500"));
        world.lab.anchor().publish();
        assertThat(events()).containsExactly("open object-invalid gamma");
    }

    @Test
    void oneChildThatComesAsAnotherGoesIsNotTakenForIt() {
        world.gamma.withdraw("c0.cer");
        world.gamma.child("late", World.SITE, TypedResources.parse("10.2.200.0/24"));
        world.gamma.publish();
        assertThat(events()).containsExactlyInAnyOrder("open authority-removed c0", "open manifest-missing late");
    }
}
