package dev.postrider.wire.egress;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TargetTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ' HTTPS://Example.COM '            | https://example.com/                | example.com           | 443
            http://example.com:80?A=b#c        | http://example.com/?A=b             | example.com           | 80
            https://example.com:80/%zz%2f      | https://example.com:80/%zz%2f       | example.com           | 80
            https://example.com.:/a b          | https://example.com./a%20b          | example.com.          | 443
            https://my_app.example/@x          | https://my_app.example/@x           | my_app.example        | 443
            https://Bücher.example/😀          | https://xn--bcher-kva.example/%F0%9F%98%80 | xn--bcher-kva.example | 443
            http://[2001:DB8:0:0:0:0:0:1]:8080 | http://[2001:db8::1]:8080/          | 2001:db8::1           | 8080
            http://[::ffff:127.0.0.1]          | http://127.0.0.1/                   | 127.0.0.1             | 80
            http://2130706433                  | http://127.0.0.1/                   | 127.0.0.1             | 80
            http://0177.0.0.01                 | http://127.0.0.1/                   | 127.0.0.1             | 80
            http://0X7F.1                      | http://127.0.0.1/                   | 127.0.0.1             | 80
            http://192.168.257.                | http://192.168.1.1/                 | 192.168.1.1           | 80
            http://0xffffffff                  | http://255.255.255.255/             | 255.255.255.255       | 80
            http://１２７。０。０。１          | http://127.0.0.1/                   | 127.0.0.1             | 80
            http://0                           | http://0.0.0.0/                     | 0.0.0.0               | 80
            http://1.2.3.example               | http://1.2.3.example/               | 1.2.3.example         | 80
            http://svc:8080/to/a@b.example#@c  | http://svc:8080/to/a@b.example      | svc                   | 8080
            https://a.example/{id}?q="x"       | https://a.example/{id}?q="x"        | a.example             | 443
            http://a.example#@b.example        | http://a.example/                   | a.example             | 80
            """)
    void normalises(String written, String url, String host, int port) {
        Target target = Target.parseNew(written);

        assertThat(target.url()).isEqualTo(url);
        assertThat(target.host()).isEqualTo(host);
        assertThat(target.port()).isEqualTo(port);
        assertThat(target.https()).isEqualTo(url.startsWith("https"));
        assertThat(target.hasCredentials()).isFalse();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ''                           | must start with
            example.com/hook             | must start with
            ftp://example.com            | must start with
            https:///hook                | no host
            https://user:s3cr3t@         | no host
            https://example.com/a\tb     | control
            https://example.com/\uD800x  | broken Unicode
            https://example.com:0        | port
            https://example.com:65536    | port
            https://user:s3cr3t/x@host   | password
            http://user:s3cr3t#ss@host/  | %23
            http://user:s3cr3t?ss@host/  | %3F
            http://user:12#s3cr3t@host/  | password
            http://user:/s3cr3t@host/    | password
            http://user:p@s3cr3t#s@host/ | password
            http://user:p@s3cr3t!/@host/ | password
            http://user:s3cr3t\\@host/    | %5C
            https://a.example\\@b.example | backslash
            https://exa mple.com         | host must be
            https://a..example           | host must be
            https://%65xample.com        | host must be
            https://a／b.example         | host must be
            https://faß.example          | xn--
            http://[::1                  | IPv6
            http://[fe80::1%25eth0]      | IPv6
            http://[1.2.3.4]             | IPv6
            http://256.0.0.1             | IPv4
            http://4294967296            | IPv4
            http://1.2.3.4.5             | IPv4
            http://08.0.0.1              | IPv4
            http://example.1             | IPv4
            """)
    void refusesAndSaysWhy(String written, String reason) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Target.parseNew(written))
                .withMessageContaining(reason)
                .withMessageNotContaining("s3cr3t");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "user:p@ss/w0rd@127.0.0.1:21350/hook",
                "user:p@ss/w0rd@host",
                "user:p@ss?1@a.example/hook",
                "user:p@ss/w#1@a.example/hook",
                "user:p@ss/@a.example/hook",
                "user:p@ss/w0/rd@a.example:8443/hook",
                "us#er:pass@host/hook",
                "first.last#1:pass@host/hook",
                "to#ken@host/hook",
                "us/er:pass@a.example/hook",
                "us?er:pass@a.example:8443"
            })
    void credentialsThatReadAsAHostNeedEscaping(String written) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Target.parseNew("http://" + written))
                .withMessageContaining("needs escaping");
        // One that is stored still loads.
        Target.parse("http://" + written);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "user:pass@a.example/me@b.example/hook",
                "user:pass@localhost/me@b.example",
                "user:pass@svc:8080/me@b.example",
                "user:pass@svc/to/me@b.example/hook",
                "user:pass@svc/@me/hook",
                "user:pass@svc?to=me@b.example",
                "user:pass@svc/hook?via=me@b.example:25",
                "svc/me@b.example/hook",
                "svc/mailto:me@b.example",
                "a.example/sip:me@b.example:5060"
            })
    void aPathOrQueryMayHaveAnAtSign(String written) {
        assertThat(Target.parseNew("http://" + written).url()).endsWith(written.substring(written.lastIndexOf('@')));
    }

    @Test
    void limitsTheLengthBeforeAndAfterEncoding() {
        String longest = "https://a.example/" + "x".repeat(Target.MAX_LENGTH - 18);

        assertThat(Target.parse(longest).url()).isEqualTo(longest);
        for (String tooLong : List.of(longest + "x", "https://a.example/" + "é".repeat(20_000))) {
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> Target.parse(tooLong))
                    .withMessageContaining("65536");
        }
    }

    @Test
    void stillReadsWhatAReleaseStored() {
        for (String stored : List.of("https://a.example/?" + "'".repeat(30_000), "https://a.example:8443#a@b")) {
            assertThat(Target.parse(stored).host()).isEqualTo("a.example");
            assertThatIllegalArgumentException().isThrownBy(() -> Target.parseNew(stored));
        }
    }

    @Test
    void keepsCredentialsApart() {
        Target target = Target.parse("https://me@corp:p%40ss%@Example.com/hook");

        assertThat(target.hasCredentials()).isTrue();
        assertThat(target.url()).isEqualTo("https://example.com/hook");
        assertThat(target).hasToString(target.url()).isNotEqualTo(Target.parse(target.url()));
        assertThat(target.urlWithCredentials()).isEqualTo("https://me@corp:p%40ss%@example.com/hook");
        assertThat(target.credentials().basic().substring(6))
                .asBase64Decoded()
                .asString()
                .isEqualTo("me@corp:p@ss%");
        assertThat(Target.parse("https://token@a.example").credentials().basic())
                .isEqualTo("Basic dG9rZW46");
    }

    @Test
    void anyTextIsRefusedPolitelyOrHasAStableNormalForm() {
        String[] pieces = "a|B|é|_|-|.|.|0|7|0x|:|::|@|/|?|#|[|]|%|%41| |\\|xn--|。|\u00ad|[::1]".split("\\|", -1);
        Random random = new Random(7);
        int accepted = 0;
        for (int i = 0; i < 20_000; i++) {
            StringBuilder text = new StringBuilder("http://");
            random.ints(1 + random.nextInt(8), 0, pieces.length).forEach(piece -> text.append(pieces[piece]));
            Target target;
            try {
                target = Target.parse(text.toString());
            } catch (IllegalArgumentException refused) {
                assertThat(refused).as("%s", text).hasMessageStartingWith("The URL");
                continue;
            }
            accepted++;
            assertThat(target.urlWithCredentials()).as("%s", text).matches("[!-~]+");
            assertThat(Target.parse(target.urlWithCredentials())).as("%s", text).isEqualTo(target);
        }
        assertThat(accepted).isGreaterThan(1000);
    }
}
