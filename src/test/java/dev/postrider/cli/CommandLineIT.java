package dev.postrider.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.postrider.base.settings.Setting;
import dev.postrider.testing.Eventually;
import dev.postrider.testing.Scratch;
import dev.postrider.testing.ServerProcess;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CommandLineIT {
    @AutoClose
    final ServerProcess server = new ServerProcess();

    @Test
    void helpAndVersionNeedNoSettingsAndNoDatabase() {
        server.with(Setting.PORT, "not a port");

        assertThat(server.run("--help")).isZero();
        assertThat(server.stdout()).contains("serve", "migrate");
        assertThat(server.run("serve", "--help")).isZero();
        assertThat(server.stdout()).contains("POSTRIDER_RETRY_SCHEDULE=5s,5m");
        assertThat(server.run("--version")).isZero();
        assertThat(server.stdout()).matches("postrider \\d+\\.\\d+\\.\\d+\\S*\n");
        assertThat(server.dataDir()).doesNotExist();
    }

    @Test
    void aRehearsalServesWithoutTheShellsSettingsAndLeavesNoData() throws IOException {
        Path temporary = Files.createDirectory(server.folder().resolve("temporary"));
        Path classes = server.folder().resolve("classes.log");
        server.withDatabase("postgres://me:hunter2@127.0.0.1:" + Scratch.freePort() + "/hooks")
                .with(Setting.PORT, "not a port")
                .withJvmFlags("-Djava.io.tmpdir=" + temporary, "-Xlog:class+load:file=" + classes);

        assertThat(server.run("rehearse")).isZero();

        assertThat(server.output()).isEqualTo("The server started and stopped.\n");
        assertThat(Files.readString(classes)).contains("io.netty.handler.codec.http.DefaultHttpRequest ");
        assertThat(temporary).isDirectoryNotContaining("glob:**/postrider*");
        assertThat(server.dataDir()).doesNotExist();
    }

    @Test
    void aRehearsalThatIsStoppedLeavesNoData() throws IOException {
        Path temporary = Files.createDirectory(server.folder().resolve("temporary"));
        server.withJvmFlags("-Djava.io.tmpdir=" + temporary).launch("rehearse");
        Eventually.holds(() -> assertThat(temporary).isDirectoryContaining("glob:**/postrider*"));

        server.terminate().awaitExit();

        assertThat(temporary).isDirectoryNotContaining("glob:**/postrider*");
    }

    @ParameterizedTest
    @ValueSource(strings = {"missing", "with$"})
    void aRehearsalSaysThatItCannotUseTheTemporaryFolder(String name) throws IOException {
        Files.createDirectory(server.folder().resolve("with$"));
        server.withJvmFlags("-Djava.io.tmpdir=" + server.folder().resolve(name));

        assertThat(server.run("rehearse")).isEqualTo(1);
        assertThat(server.stderr())
                .contains("Cannot keep data in the temporary folder", name)
                .doesNotContain("\tat ");
    }

    @Test
    void aMissingCommandIsAUsageError() {
        assertThat(server.run()).isEqualTo(2);
        assertThat(server.stderr()).contains("Usage: postrider");
    }

    @Test
    void aBadSettingGivesOneLineBeforeAnythingIsWritten() {
        assertThat(server.with(Setting.ADMIN_TOKEN, "hunter2").run("serve")).isEqualTo(2);
        assertThat(server.stderr()).isEqualTo("POSTRIDER_ADMIN_TOKEN must have at least 16 characters\n");
        assertThat(server.stdout()).isEmpty();
        assertThat(server.dataDir()).doesNotExist();
    }

    @Test
    void anUnreachableDatabaseGivesOneLine() {
        server.withDatabase("postgres://me:hunter2@127.0.0.1:" + Scratch.freePort() + "/hooks");

        assertThat(server.run("serve")).isEqualTo(1);
        assertThat(server.output())
                .hasLineCount(1)
                .contains("POSTRIDER_DATABASE_URL", "refused")
                .doesNotContain("hunter2");
    }
}
