package org.rollcall.cli.config;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import org.junit.jupiter.api.Test;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

class ConfigurationTest {
    private static boolean once(String variable, String... arguments) {
        CommandLine line = new CommandLine(CommandSpec.create()
                .addOption(OptionSpec.builder("--once")
                        .type(boolean.class)
                        .initialValue(false)
                        .build()));
        line.setDefaultValueProvider(
                Configuration.load(arguments, Map.of("ROLLCALL_ONCE", variable), line::getCommandSpec));
        line.parseArgs(arguments);
        return line.getCommandSpec().findOption("--once").<Boolean>getValue();
    }

    @Test
    void aFlagTurnsItsSettingOnWhateverTheDefaultSays() {
        assertThat(once("true", "--once")).isTrue();
        assertThat(once("false", "--once")).isTrue();
        assertThat(once("yes")).isTrue();
        assertThat(once("no")).isFalse();
        assertThat(once("true", "--once=false")).isFalse();
    }
}
