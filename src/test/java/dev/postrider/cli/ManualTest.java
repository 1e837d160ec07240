package dev.postrider.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.postrider.base.settings.Setting;
import dev.postrider.cli.client.Exit;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Holds the manual to the code. */
class ManualTest {
    @Test
    void listsEverySettingWithItsDefaultAndNoOther() throws IOException {
        String manual = Files.readString(Path.of("docs/operations.md"));
        String section = manual.substring(manual.indexOf("## Settings"), manual.indexOf("## Sizing"));
        assertThat(section.lines().filter(line -> line.startsWith("| `")).map(line -> line.replace("`", "")))
                .containsExactlyElementsOf(Stream.of(Setting.values())
                        .map(setting -> "| %s | %s | %s |"
                                .formatted(setting, setting.defaultValue().orElse(""), setting.meaning()))
                        .toList());
    }

    @Test
    void listsEveryCommandAndExitCode() throws IOException {
        String manual = Files.readString(Path.of("docs/cli.md"));
        assertThat(Main.commandLine().getSubcommands().keySet())
                .allSatisfy(command -> assertThat(manual).containsPattern("`" + command + "[` ]"));
        assertThat(Exit.values())
                .allSatisfy(exit -> assertThat(manual).contains("| " + exit.code + " | " + exit.meaning));
    }
}
