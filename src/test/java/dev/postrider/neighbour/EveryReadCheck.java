package dev.postrider.neighbour;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import dev.postrider.neighbour.Call.Reply;
import dev.postrider.portal.Visitor;
import dev.postrider.testing.Routes.Route;
import java.net.Socket;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;

/** Everything that reads stored rows, for a tenant that has stored the largest ones. */
class EveryReadCheck {

    private static final int AT_ONCE = 8;

    private final Street street = Street.shared();

    @TestFactory
    Stream<DynamicTest> operations() {
        return reads().flatMap(route -> Street.caseOf(
                route,
                () -> street.endureHoard(hoard -> {
                    Extremes extremes = hoard.extremes(route);
                    read(extremes.largestPage());
                    Crowd.all(AT_ONCE, extremes.longQueries());
                })));
    }

    @TestFactory
    Stream<DynamicTest> pages() {
        return Pages.ALL.stream()
                .flatMap(page -> Street.caseOf(
                        page,
                        () -> street.endureHoard(hoard -> {
                            Call call = Call.get(hoard.pages.client(page), hoard.pages.path(page));
                            List<Call> searches =
                                    Visitor.find(read(call).text(), "(?s)(<form[^>]*hx-get.*?</form>)").stream()
                                            .flatMap(form -> Visitor.find(form, " name=\"(\\w+)\"").stream())
                                            .distinct()
                                            .flatMap(Extremes::longQueries)
                                            .map(query -> Call.get(call.client(), call.path() + "?" + query))
                                            .toList();
                            Crowd.all(AT_ONCE, searches);
                        })));
    }

    /** It may refuse a catalogue that is this large. */
    @Test
    void theExport() {
        street.endureHoard(
                hoard -> Crowd.times(AT_ONCE, Call.of(hoard.tenant.api(), "POST", "/api/v1/environment/export", "")));
    }

    @Test
    void manyClientsNeverReadTheLargestAnswer() {
        neverRead(150, 1);
    }

    @Test
    void aFewClientsAskForItAgainAndAgainAndNeverRead() {
        neverRead(4, 100);
    }

    /** Each of the tenant's turns makes one before the first is counted. */
    @Test
    void severalKeysNeverReadTheLargestExport() {
        street.endure(noisy -> {
            Map<String, Object> schemas = Map.of("1", Map.of("description", "x".repeat(250_000)));
            for (int i = 0; i < 32; i++) {
                noisy.api()
                        .post("/api/v1/event-type", Map.of("name", "t" + i, "description", "", "schemas", schemas))
                        .expect(201);
            }
            List<Call> exports = Stream.generate(() -> noisy.key("'scopes': ['manage']"))
                    .limit(3)
                    .map(key -> Call.of(key, "POST", "/api/v1/environment/export", ""))
                    .toList();
            exports.get(0).send().expectSuccess();
            try (Stalled clients = new Stalled()) {
                for (int i = 0; i < 18; i++) {
                    clients.neverRead(exports.get(i % 3), 1);
                }
                street.await(
                        "the tenant has used up its share",
                        () -> exports.stream().allMatch(export -> export.send().isOverload()));
                street.neighbour().awaitRounds(40);
            }
        });
    }

    /** Quarkus would answer these before the gate sees their connection. */
    @Test
    void aStrangerSendsInvalidUrlsAheadWithoutEnd() {
        street.endure(noisy -> {
            Call invalid = Call.get(noisy.api(), "/|");
            byte[] many = new String(invalid.head(0), UTF_8).repeat(1000).getBytes(UTF_8);
            try (Socket socket = invalid.connect(new Socket())) {
                assertThatIOException().isThrownBy(() -> {
                    for (int i = 0; i < 300; i++) {
                        socket.getOutputStream().write(many);
                    }
                });
            }
            assertThat(invalid.send().json().path("detail").asText()).contains("percent-encoded");
        });
    }

    @Test
    void strangersNeverReadAFileThatNeedsNoCredential() {
        street.endure(noisy -> {
            Call document = Call.get(noisy.api(), "/openapi");
            try (Stalled clients = new Stalled()) {
                for (int i = 0; i < 100; i++) {
                    clients.neverRead(document, 40);
                }
                street.neighbour().awaitRounds(60);
                document.send().expectSuccess();
            }
        });
    }

    @Test
    void strangersCannotFillTheLogByHangingUpOnAFile() {
        street.endure(noisy -> {
            Call file = Call.get(noisy.api(), "/docs/swagger-ui-bundle.js");
            file.send().expectSuccess();
            try (Stalled clients = new Stalled()) {
                for (int i = 0; i < 10; i++) {
                    clients.neverRead(file, 10);
                }
                street.neighbour().awaitRounds(20);
            }
            street.neighbour().awaitRounds(10);
            assertThat(street.complaints()).doesNotContain("io.vertx");
        });
    }

    private void neverRead(int connections, int timesEach) {
        street.endureHoard(hoard -> {
            Call largest = reads().filter(route -> route.operationId().matches("v1\\.(message|event-type)\\.list"))
                    .map(route -> Crowd.once(hoard.extremes(route).largestPage()))
                    .max(Comparator.comparing(Reply::bytes))
                    .orElseThrow()
                    .call();
            try (Stalled clients = new Stalled()) {
                for (int i = 0; i < connections; i++) {
                    clients.neverRead(largest, timesEach);
                }
                street.neighbour().awaitRounds(80);
                street.neighbour().awaitProgress();
            }
            Crowd.once(largest).expectSuccess();
        });
    }

    private Stream<Route> reads() {
        return street.routes().all().stream().filter(route -> route.method().equals("GET"));
    }

    /** What was stored must load: once alone, then for several at once, and for several that do not read it. */
    private Reply read(Call call) {
        Reply alone = Crowd.once(call).expectSuccess();
        Crowd.times(AT_ONCE, call);
        try (Stalled clients = new Stalled()) {
            for (int i = 0; i < AT_ONCE / 2; i++) {
                clients.neverRead(call, 1);
            }
            Crowd.once(call);
            street.neighbour().awaitRounds(1);
        }
        return alone;
    }
}
