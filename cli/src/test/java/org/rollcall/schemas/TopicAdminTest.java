package org.rollcall.schemas;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.junit.jupiter.api.Test;
import org.rollcall.cli.support.TestKafka;

/** This is the lowest module that has a broker. */
class TopicAdminTest {
    @Test
    void aTopicThatAppearsAfterTheListingIsCheckedToo() throws Exception {
        TestKafka kafka = TestKafka.fresh();
        try (Admin client = kafka.connect(1).admin()) {
            TopicAdmin admin = new TopicAdmin(client);
            TopicPlan deleting = plan(kafka.prefix() + ".deleting");
            TopicPlan wide = plan(kafka.prefix() + ".wide");
            TopicPlan sound = plan(kafka.prefix() + ".sound");
            client.createTopics(List.of(
                            new NewTopic(deleting.name(), 1, (short) 1),
                            new NewTopic(wide.name(), 2, (short) 1).configs(wide.own()),
                            new NewTopic(sound.name(), 1, (short) 1).configs(sound.own())))
                    .all()
                    .get();

            assertThatThrownBy(() -> admin.create(List.of(deleting))).hasMessageContaining("cleanup.policy=delete");
            assertThatThrownBy(() -> admin.create(List.of(wide))).hasMessageContaining("has 2 partitions");
            admin.create(List.of(sound));
            List<String> warnings = new ArrayList<>();
            admin.report(warnings::add);
            assertThat(warnings).isEmpty();
        }
    }

    private static TopicPlan plan(String name) {
        return new TopicPlan(name, 1, false, Topics.compacted(), Map.of(), 0);
    }
}
