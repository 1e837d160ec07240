package dev.postrider.neighbour;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.argumentSet;

import dev.postrider.portal.Visitor;
import dev.postrider.testing.Api;
import dev.postrider.testing.Receiver;
import dev.postrider.testing.Routes;
import dev.postrider.testing.Routes.Fixture;
import dev.postrider.testing.Routes.Route;
import dev.postrider.testing.TestTenant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** What a request can bring, to every operation and every form. */
class EveryBodyCheck {

    private static final int AT_ONCE = 6;

    private final Street street = Street.shared();

    @TestFactory
    Stream<DynamicTest> operations() {
        return street.routes().all().stream()
                .filter(route -> !route.method().equals("GET"))
                .filter(route -> !route.bodySchema().isMissingNode()
                        || !route.parameters("query").isEmpty())
                .flatMap(route -> Street.caseOf(route, () -> street.endure(noisy -> sendExtremes(route, noisy))));
    }

    /** Each field of each form that a page offers gets the longest list, and the densest JSON. */
    @Test
    void forms() {
        street.endure(noisy -> {
            Fixture fixture = Fixture.create(noisy, new Receiver());
            Pages pages = new Pages(street, noisy, fixture);
            List<String> values = List.of("a,".repeat(Shapes.LARGE / 2), Shapes.dense(Shapes.LARGE));
            Set<String> seen = new HashSet<>();
            for (Pages.Page page : Pages.ALL) {
                Api client = pages.client(page);
                String html = Crowd.once(Call.get(client, pages.path(page))).text();
                for (String form : Visitor.find(html, "(?s)(<form.*?</form>)")) {
                    List<Call> calls = new ArrayList<>();
                    for (String action : Visitor.find(form, "hx-post=\"([^\"]+)\"")) {
                        for (String field : Visitor.find(form, " name=\"(\\w+)\"")) {
                            if (!page.isForOperator() && seen.add(action + " " + field)) {
                                String start = Largest.isUrl(field) ? fixture.receiverUrl() + "/" : "";
                                values.forEach(value -> calls.add(Call.of(
                                                client,
                                                "POST",
                                                "/portal/" + action,
                                                (field + "=" + start + value).getBytes(UTF_8))
                                        .about(field + "=" + value.substring(0, 10) + "…")));
                            }
                        }
                    }
                    Crowd.all(AT_ONCE, calls);
                }
            }
            assertThat(seen).as("fields found in the pages").hasSizeGreaterThan(40);
        });
    }

    /** A read-only link is the least that a tenant gives away, so it must not stop the tenant's own sends either. */
    @Test
    void bodiesThatNeverCome() {
        street.endure(noisy -> {
            Routes routes = street.routes();
            Fixture fixture = Fixture.create(noisy, new Receiver());
            String app = "/api/v1/app/" + fixture.ids().get("app_id");
            Api link = noisy.portal(app, "{'readOnly': true}");
            Pages pages = new Pages(street, noisy, fixture);
            try (Stalled clients = new Stalled()) {
                for (Route route : routes.all()) {
                    String path =
                            new Extremes(routes, route, noisy, fixture).plain().path();
                    clients.announce(Call.of(link, route.method(), path, ""));
                }
                Pages.ALL.forEach(page -> clients.announce(Call.of(link, "POST", pages.path(page), "")));
                Call toInbox = Call.of(link, "POST", pages.inboxPath(), "");
                Stream.generate(() -> toInbox).limit(36).forEach(clients::announce);
                street.neighbour().awaitProgress();
                String message = "{'eventType': 'a', 'payload': {'text': '" + "x".repeat(1_000_000) + "'}}";
                noisy.api().post(app + "/msg?with_content=false", message).expect(202);
                toInbox.send().expectSuccess();
            }
        });
    }

    @Test
    void bodiesThatNeverEnd() {
        street.endure(noisy -> {
            String app = noisy.app();
            byte[] most = Shapes.dense(Shapes.LARGE).getBytes(UTF_8);
            try (Stalled clients = new Stalled()) {
                for (int i = 0; i < 60; i++) {
                    clients.announce(Call.of(noisy.api(), "PATCH", app, most));
                    clients.announce(Call.of(noisy.api(), "POST", app + "/msg", most));
                    clients.announce(Call.of(noisy.api(), "POST", "/portal/" + Visitor.pathOf(app) + "/manage", most));
                }
                street.neighbour().awaitProgress();
                street.neighbour().awaitRounds(20);
            }
        });
    }

    static Stream<Arguments> unfinishedRequests() {
        String head = "GET /docs/swagger-ui-bundle.js HTTP/1.1\r\nHost: x\r\n";
        String chunked = head + "Transfer-Encoding: chunked\r\n\r\n";
        return Stream.of(
                argumentSet("many headers", 800, head + "a:b\r\n".repeat(5000)),
                argumentSet("many trailers", 800, chunked + "0\r\n" + "a:b\r\n".repeat(5000)),
                argumentSet("tiny chunks", 400, chunked + "1\r\nx\r\n".repeat(12_000)),
                argumentSet(
                        "a large head", 7000, "GET /" + "a".repeat(16_000) + " HTTP/1.1\r\nA: " + "b".repeat(19_000)));
    }

    @ParameterizedTest
    @MethodSource("unfinishedRequests")
    void strangersNeverFinishTheirRequests(int connections, String request) {
        street.endure(noisy -> {
            try (Stalled clients = new Stalled()) {
                for (int i = 0; i < connections; i++) {
                    clients.send(Call.get(noisy.api(), "/"), request);
                }
                street.neighbour().awaitProgress();
            }
        });
    }

    private void sendExtremes(Route route, TestTenant noisy) {
        Extremes extremes = new Extremes(street.routes(), route, noisy, Fixture.create(noisy, new Receiver()));
        if (!route.bodySchema().isMissingNode()) {
            Call.Reply largest = extremes.sendLargest();
            Crowd.times(AT_ONCE, largest.call());
            Crowd.times(AT_ONCE, extremes.denseUnknownField(true));
            Crowd.times(2 * AT_ONCE, extremes.denseUnknownField(false));
            Crowd.all(AT_ONCE, extremes.oversized());
        }
        Crowd.all(AT_ONCE, extremes.longQueries());
    }
}
