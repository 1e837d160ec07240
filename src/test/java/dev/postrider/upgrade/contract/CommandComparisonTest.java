package dev.postrider.upgrade.contract;

import static org.assertj.core.api.Assertions.assertThat;

import dev.postrider.cli.Main;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgGroupSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;

/** Each case edits one of two copies of the real command line. */
class CommandComparisonTest {
    private CommandLine released;
    private CommandLine current;
    private CommandSpec send;

    @BeforeEach
    void readTwice() throws ReflectiveOperationException {
        released = CommandComparison.commandLineOf(Main.class);
        current = CommandComparison.commandLineOf(Main.class);
        send = command(current, "send");
    }

    @Test
    void additionsAreNoBreak() {
        current.addSubcommand("new", CommandSpec.create());
        send.addOption(OptionSpec.builder("--new").build());
        edit("--tag", option -> option.names("--tag", "-t").description("Other words"));
        edit("--event-id", option -> option.names("--id", "--event-id"));

        assertThat(breaks()).isEmpty();
    }

    @Test
    void aCommandOrItsAliasIsGone() {
        command(current, "key").removeSubcommand("revoke");
        command(released, "status").aliases("st");

        assertThat(breaks()).containsExactly("postrider key revoke: is gone", "postrider st: is gone");
    }

    @Test
    void anOptionIsRenamed() {
        edit("--tag", option -> option.names("--label"));

        assertThat(breaks()).containsExactly("postrider send --tag: is gone");
    }

    @Test
    void anOptionIsReadDifferently() {
        edit("--channel", option -> option.splitRegex(";"));
        edit("--event-id", option -> option.defaultValue("1"));
        edit("--ordering-key", option -> option.arity("2"));
        edit("--tag", option -> OptionSpec.builder("--tag").type(String.class).splitRegex(""));

        assertThat(breaks())
                .containsExactly(
                        "postrider send --channel: separator was ',', is now ';'",
                        "postrider send --event-id: default was none, is now 1",
                        "postrider send --ordering-key: arity was 1, is now 2",
                        "postrider send --tag: can no longer be repeated",
                        "postrider send --tag: separator was ',', is now ''");
    }

    @Test
    void somethingIsNewlyRequired() {
        edit("--event-id", option -> option.required(true));
        command(current, "status")
                .addPositional(PositionalParamSpec.builder()
                        .index("0")
                        .arity("1")
                        .required(true)
                        .build());

        assertThat(breaks())
                .containsExactly(
                        "postrider send --event-id: is newly required",
                        "postrider status parameter 1: is newly required");
    }

    @Test
    void anOptionNeedsAnother() {
        OptionSpec eventId = send.findOption("--event-id");
        send.remove(eventId);
        send.addArgGroup(ArgGroupSpec.builder()
                .exclusive(false)
                .addArg(eventId.toBuilder().build())
                .addArg(OptionSpec.builder("--new").required(true).build())
                .build());

        assertThat(breaks()).containsExactly("postrider send --event-id: newly needs --new");
    }

    @Test
    void twoParametersChangePlaces() {
        released.addSubcommand("copy", withParameters("FROM", "TO"));
        current.addSubcommand("copy", withParameters("TO", "FROM"));

        assertThat(breaks())
                .containsExactly(
                        "postrider copy FROM: place was parameter 1, is now parameter 2",
                        "postrider copy TO: place was parameter 2, is now parameter 1");
    }

    @Test
    void aParameterIsGone() {
        send.remove(send.positionalParameters().get(2));

        assertThat(breaks()).containsExactly("postrider send parameter 3: is gone");
    }

    @Test
    void anExitCodeIsGoneOrTakesTheMeaningOfAnother() {
        Map<String, String> codes =
                new HashMap<>(current.getCommandSpec().usageMessage().exitCodeList());
        codes.put("1", "Other words");
        codes.put("3", codes.remove("4"));
        current.getCommandSpec().usageMessage().exitCodeList(codes);

        assertThat(breaks())
                .satisfiesExactly(
                        line -> assertThat(line).startsWith("postrider exit code 3: meaning was "),
                        line -> assertThat(line).isEqualTo("postrider exit code 4: is gone"));
    }

    private void edit(String name, UnaryOperator<OptionSpec.Builder> change) {
        OptionSpec option = send.findOption(name);
        send.remove(option);
        send.addOption(change.apply(option.toBuilder()).build());
    }

    private static CommandSpec withParameters(String... labels) {
        CommandSpec command = CommandSpec.create();
        for (int i = 0; i < labels.length; i++) {
            command.addPositional(PositionalParamSpec.builder()
                    .index(String.valueOf(i))
                    .paramLabel(labels[i])
                    .build());
        }
        return command;
    }

    private static CommandSpec command(CommandLine root, String name) {
        return root.getSubcommands().get(name).getCommandSpec();
    }

    private List<String> breaks() {
        return CommandComparison.breaks(released, current).lines();
    }
}
