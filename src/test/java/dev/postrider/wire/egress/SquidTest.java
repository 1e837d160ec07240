package dev.postrider.wire.egress;

import static dev.postrider.wire.egress.RawReceiver.OK;
import static dev.postrider.wire.egress.RawReceiver.answering;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.postrider.testing.Certificates;
import dev.postrider.testing.Programs;
import dev.postrider.testing.Scratch;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Debian's Squid, with its own configuration and the manual's lines. */
class SquidTest extends EgressFixture {
    private static final Path DEBIANS = Path.of("/etc/squid/squid.conf");

    /** From {@code openssl passwd -6 'p@ss:w0rd'}. */
    private static final String PASSWORD_HASH =
            "$6$postrider$K48ocss8NveVJ7WO4JlDc86wBzMH6ML6RRzmxjt1pZHlnugFn5WTpVm4705ltLJywhQaYQxv/1/5719iu49zQ0";

    /** It looks nothing up and pings nobody, so it contacts only the test's receivers. */
    private static final String CONFINED = """
            visible_hostname squid.test
            pinger_enable off
            dns_nameservers 127.0.0.153
            udp_incoming_address 127.0.0.1
            url_rewrite_extras "%>a"
            store_id_extras "%>a"
            acl loopback dstdomain -n 127.0.0.1
            never_direct allow !loopback
            pid_filename none
            netdb_filename none
            access_log none
            cache_log /dev/null
            shutdown_lifetime 0 seconds
            """;

    private final int port = Scratch.freePort();
    private final RawReceiver plain = receiver(answering(OK));

    @TempDir
    Path folder;

    @Test
    void withoutTheManualsLinesItRefusesOtherPortsThan443WhichIsNoOutage() throws IOException {
        startSquid("http_access allow localhost");
        egress = egress(url(""), "127.0.0.1");

        assertThat(failed(send(plain.url()), Failure.PROXY)).contains("status 403");
        assertThat(ProxyCheck.faultOf(URI.create(url("")))).isEmpty();
    }

    @Test
    void deliversWithoutALoginAndWaitsOnceSquidHasStopped() throws IOException {
        Process squid = startSquid(manualsLines().get(0));
        assertDeliversThrough(url(""));

        squid.destroy();
        squid.onExit().join();

        failed(send(plain.url()), Failure.OUTAGE);
        eventually(() -> !egress.health().isProxyUp());
    }

    @Test
    void deliversWithALoginAndWaitsWithAWrongOne() throws IOException {
        Path passwords = Files.writeString(folder.resolve("passwords"), "postrider:" + PASSWORD_HASH + "\n");
        startSquid(manualsLines().get(1).replace("/etc/squid/passwords", passwords.toString()));
        assertDeliversThrough(url("postrider:p%40ss%3Aw0rd@"));

        for (String login : List.of("", "postrider:wrong@")) {
            assertThat(ProxyCheck.faultOf(URI.create(url(login)))).contains(ProxyFault.LOGIN_REFUSED);
            egress = egress(url(login), "127.0.0.1");
            failed(send(plain.url()), Failure.OUTAGE);
        }
    }

    private void assertDeliversThrough(String proxy) throws IOException {
        Certificates.Issued identity = Certificates.selfSigned("receiver.test");
        RawReceiver secure = receiver(TlsTest.listen(identity), answering(OK));
        egress = egress(proxy, "127.0.0.1");

        answered(send("http://receiver.test:" + plain.port()), 200);
        answered(
                send(post(
                        "https://receiver.test:" + secure.port(),
                        AMPLE,
                        TlsProfile.of(null, identity.certificatePem()))),
                200);
        failed(send("http://receiver.test:" + refusingPort()), Failure.CONNECTION_REFUSED);
        assertThat(ProxyCheck.faultOf(URI.create(proxy))).isEmpty();
    }

    private String url(String login) {
        return "http://" + login + "127.0.0.1:" + port;
    }

    private static List<String> manualsLines() throws IOException {
        return Pattern.compile("(?s)```squid\n(.*?)```")
                .matcher(Files.readString(Path.of("docs/egress.md")))
                .results()
                .map(block -> block.group(1).replace("10.1.2.0/24", "127.0.0.1"))
                .toList();
    }

    private Process startSquid(String lines) throws IOException {
        Path program = Programs.require("squid");
        assumeTrue(Files.isReadable(DEBIANS), "This Squid is not Debian's");
        String debians = Files.readString(DEBIANS)
                // As if Postrider were on another machine.
                .replace("\nhttp_access allow localhost\n", "\n")
                .replace("\ninclude /etc/squid/conf.d/*.conf\n", "\n" + lines + "\n")
                .replaceAll("(?m)^(http_port|include|coredump_dir) .*$", "");
        Path config = Files.writeString(
                folder.resolve("squid.conf"), CONFINED + debians + "http_port 127.0.0.1:" + port + "\n");
        // Started by root, it becomes another user.
        Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwxr-xr-x"));
        Path log = folder.resolve("log");
        Process squid = new ProcessBuilder(
                        program.toString(), "-N", "-d1", "-n", "test" + port, "-f", config.toString())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        AutoCloseable stop = () -> {
            squid.destroy();
            squid.waitFor();
        };
        closing(stop);
        eventually(() -> !squid.isAlive() || Files.readString(log).contains("Accepting HTTP Socket connections"));
        assertThat(squid.isAlive()).as(Files.readString(log)).isTrue();
        return squid;
    }
}
