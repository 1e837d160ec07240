package dev.postrider.base.json;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.postrider.testing.ApiTest;
import io.quarkus.test.junit.QuarkusTest;
import java.io.IOException;
import java.net.Socket;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@QuarkusTest
class InputTest extends ApiTest {
    private static final String PAYLOAD = "{\"name\": \"Café\"}";
    private static final String MESSAGE =
            "{\"eventType\": \"a\", \"tags\": null, \"payload\": " + PAYLOAD + ", \"unknown\": 1}\r\n";

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            UTF-8        | true  | application/json
            UTF-8        | false | text/plain; charset=ISO-8859-1
            UTF-16LE     | true  | application/json
            UTF-16BE     | false | application/json
            windows-1252 | false | application/json; charset="windows-1252"
            """)
    void aBodyReadsTheSameHoweverItIsEncodedAndLabelled(String charset, boolean marked, String contentType) {
        byte[] body = ((marked ? "\uFEFF" : "") + MESSAGE).getBytes(Charset.forName(charset));

        assertThat(api.call("POST", app + "/msg", body, Map.of("Content-Type", contentType))
                        .text())
                .contains("\"payload\":" + PAYLOAD);
    }

    @Test
    void curlsDefaultContentTypeIsTakenForJson() throws IOException {
        String head =
                "Content-Type: application/x-www-form-urlencoded\r\nContent-Length: " + MESSAGE.getBytes(UTF_8).length;

        assertThat(statusLine(head + "\r\n\r\n" + MESSAGE)).contains("202");
    }

    @Test
    void badJsonIsRefusedWithItsCause() {
        assertThat(api.post(app + "/msg", MESSAGE.getBytes(StandardCharsets.ISO_8859_1))
                        .expectInvalid("body"))
                .contains("charset");
        assertThat(api.post(app + "/msg", "{\n'eventType': 'a',\n}").expectInvalid("body"))
                .contains("line 3");
        assertThat(api.post(app + "/msg", MESSAGE + MESSAGE).expectInvalid("body"))
                .contains("more follows");
        assertThat(api.post(app + "/msg", "{'eventType': 5}").expectInvalid("body.eventType"))
                .isEqualTo("must be a string");
        assertThat(api.post(app + "/msg", "{'payload': {}}")
                        .json()
                        .at("/detail/0/type")
                        .asText())
                .isEqualTo("value_error.jsondecode");
        assertThat(api.patch(app, "{'name': 'a\\u0000'}").expectInvalid("body.name"))
                .contains("NUL");
    }

    @Test
    void aKeyMayBePaddedAndAPathMayEndInASlash() {
        api.withToken(" " + api.token() + " ").get(app + "/").expect(200);
        api.post(app + "/msg/", MESSAGE).expect(202);
        api.call("HEAD", "/api/v1/health/", null, Map.of()).expect(204);
        api.withToken(null).call("HEAD", "/api/v1/health/ping", null, Map.of()).expect(204);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "2026-01-31T09:30:00Z",
                "2026-01-31 09:30",
                " 2026-01-31t09:30:00.000000000z ",
                "2026-01-31T11:30:00+02:00",
                "2026-01-31T11:30:00 02:00",
                "2026-01-31 04:30:00,0 -0500",
                "2026-01-31 09:30:00 UTC",
                "2026-01-31 10:30:00+01"
            })
    void aTimestampMayTakeAnyUsualForm(String text) {
        assertThat(Timestamps.parse(text)).isEqualTo("2026-01-31T09:30:00Z");
    }

    @Test
    void anAmbiguousOrImpossibleTimestampIsRefused() {
        assertThat(api.get(app + "/msg?after=01/02/2026").expectError(400, "generic_error"))
                .contains("after", "such as");
        assertThat(api.get(app + "/msg?before=2026-02-30").expectError(400, "generic_error"))
                .contains("does not exist");
        assertThatThrownBy(() -> Timestamps.parse("9999-12-31T23:00:00-02:00")).hasMessageContaining("9999");
        api.get(app + "/msg?after=2026-01-31T11:30:00+02:00").expect(200);
    }

    @Test
    void nestingIsLimited() {
        IntFunction<String> nested =
                depth -> "{'eventType': 'a', 'payload': " + "{'a':".repeat(depth) + "1" + "}".repeat(depth + 1);

        api.post(app + "/msg", nested.apply(127)).expect(202);
        assertThat(api.post(app + "/msg", nested.apply(128)).expectInvalid("body.payload"))
                .contains("128");
        api.post(app + "/msg", nested.apply(200_000)).expectInvalid("body.payload");
        assertThat(api.get(app + "/msg").status()).isEqualTo(200);
    }

    @Test
    void anOversizeBodyIsRefusedBeforeItHasArrived() throws IOException {
        assertThat(statusLine("Content-Length: 10000000000\r\n\r\n")).contains("413");
        assertThat(statusLine("Transfer-Encoding: chunked\r\n\r\n7000000\r\n" + " ".repeat(3 << 20)))
                .contains("413");
    }

    private String statusLine(String rest) throws IOException {
        try (Socket socket = new Socket(api.server().getHost(), api.server().getPort())) {
            socket.setSoTimeout(20_000);
            socket.getOutputStream()
                    .write("POST %s/msg HTTP/1.1\r\nHost: test\r\nAuthorization: Bearer %s\r\n%s"
                            .formatted(app, api.token(), rest)
                            .getBytes(UTF_8));
            return new String(socket.getInputStream().readNBytes(12), UTF_8);
        }
    }
}
