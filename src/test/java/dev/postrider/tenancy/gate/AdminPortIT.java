package dev.postrider.tenancy.gate;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.postrider.base.settings.Setting;
import dev.postrider.portal.Visitor;
import dev.postrider.testing.Api;
import dev.postrider.testing.Eventually;
import dev.postrider.testing.NamedOperator;
import dev.postrider.testing.Routes;
import dev.postrider.testing.Scratch;
import dev.postrider.testing.ServerProcess;
import dev.postrider.testing.TestTenant;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.TestMethodOrder;

/** The server is the demo, which shows that it copes too. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class AdminPortIT {
    private final int adminPort = Scratch.freePort();

    @AutoClose
    final ServerProcess server = new ServerProcess()
            .with(Setting.ADMIN_PORT, String.valueOf(adminPort))
            .with(Setting.PUBLIC_URL, "https://hooks.example.test/under/a/path");

    Api admin;
    Api named;
    TestTenant tenant;

    @BeforeAll
    void start() {
        server.launch("demo").awaitOutput("Serving until Ctrl-C");
        admin = new Api(URI.create("http://127.0.0.1:" + adminPort), server.adminToken());
        named = NamedOperator.create(admin, "on call", false).api();
        tenant = TestTenant.create(admin);
    }

    @Test
    void onThePublicPortNoRouteTellsAnOperatorsTokenFromAGuess() {
        Routes routes = Routes.of(admin);
        Routes.Fixture fixture = new Routes.Fixture(
                Map.of("tenant_id", tenant.id()), server.url().toString());
        for (Routes.Route route : routes.all()) {
            if (!route.permission().equals("public")) {
                assertRefusedLikeAGuess(route.method(), routes.path(route, fixture), Map.of());
            }
        }
        for (String page :
                List.of("", "/login", "/operator/tenants", "/" + Visitor.pathOf(tenant.app()) + "/endpoints")) {
            assertRefusedLikeAGuess("GET", "/portal" + page, Map.of("HX-Request", "true"));
            assertRefusedLikeAGuess("POST", "/portal" + page, Map.of("HX-Request", "true"));
        }
    }

    @Test
    void noHeaderOrSpellingOfAPathChangesThePort() {
        String authority = admin.server().getAuthority();
        Map<String, String> claims = Map.of(
                "Host",
                authority,
                "X-Forwarded-Host",
                authority,
                "X-Forwarded-Port",
                String.valueOf(adminPort),
                "Forwarded",
                "host=" + authority,
                "HX-Request",
                "true");
        for (String path : List.of(
                "/admin/v1/tenant",
                "/api/../admin/v1/tenant",
                "/%61dmin/v1/tenant",
                "/admin;a/v1/tenant",
                "/portal/operator/tenants")) {
            assertRefusedLikeAGuess("GET", path, claims);
        }
        admin.call("GET", "/admin/v1/tenant", null, Map.of("Host", server.url().getAuthority()))
                .expect(200);
    }

    @Test
    void tenantsAndHealthAreServedOnBoth() {
        for (URI port : List.of(server.url(), admin.server())) {
            Api api = new Api(port, tenant.api().token());
            api.post(tenant.app() + "/msg", "{'eventType': 'a', 'payload': {}}").expect(202);
            new Visitor(api).page("tenant/applications");
            api.withToken(null).get("/api/v1/health").expect(204);
        }
    }

    @Test
    void theOperatorsPagesNeverLeadToThePublicUrl() {
        Visitor visitor = new Visitor(named);
        assertThat(visitor.get("login").headers()).containsEntry("Portal-Go", "operator/overview");
        for (String page : List.of(
                "operator/overview", "operator/tenants/" + tenant.id(), Visitor.pathOf(tenant.app()) + "/endpoints")) {
            String shell = Visitor.html(named.withToken(null).get("/portal/" + page), 200);
            assertThat(Visitor.find(shell + visitor.page(page), " (?:href|src|action|hx-get|hx-post)=\"([^\"]*)"))
                    .isNotEmpty()
                    .noneMatch(link -> link.startsWith("/") || link.contains("//"));
        }
    }

    @Test
    void bothPortsHaveTheSameLimits() {
        for (URI port : List.of(server.url(), admin.server())) {
            Api api = new Api(port, tenant.api().token());
            api.get("/api/v1/app?unused=" + "a".repeat(16_000)).expect(200);
            assertThat(api.get("/api/v1/app?unused=" + "a".repeat(17_000)).status())
                    .isEqualTo(414);
            api.post("/api/v1/app", new byte[(2 << 20) + 1]).expect(413);
        }
    }

    @Test
    void commandsFindThePortAndPreferANamedToken() {
        assertThat(server.runBeside("", "status")).contains("Workers");

        server.withVariable("POSTRIDER_OPERATOR_TOKEN", named.token());
        String id = server.runBeside("", "tenant", "create", "Globex").strip();
        assertThat(admin.list("/admin/v1/audit-log?target_id=" + id)
                        .get(0)
                        .at("/actor/name")
                        .asText())
                .isEqualTo("on call");
    }

    @Test
    @Order(Integer.MAX_VALUE)
    void aRequestUnderWayIsAnsweredBeforeTheNodeStops() throws IOException {
        try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), adminPort)) {
            socket.setSoTimeout(30_000);
            BufferedReader answer = new BufferedReader(new InputStreamReader(socket.getInputStream(), UTF_8));
            String head = "PUT /admin/v1/plan/last HTTP/1.1\r\nHost: a\r\nAuthorization: Bearer " + admin.token()
                    + "\r\nExpect: 100-continue\r\nContent-Length: 2\r\n\r\n";
            socket.getOutputStream().write(head.getBytes(UTF_8));
            assertThat(answer.readLine()).contains(" 100 ");

            server.terminate();
            Eventually.holds(() -> admin.get("/api/v1/health").expect(503));
            socket.getOutputStream().write("{}".getBytes(UTF_8));

            assertThat(answer.lines().filter(line -> line.startsWith("HTTP/")).findFirst())
                    .hasValue("HTTP/1.1 200 OK");
        }
        server.awaitExit();
        assertThat(server.output()).doesNotContain("ERROR");
    }

    private void assertRefusedLikeAGuess(String method, String path, Map<String, String> headers) {
        Api.Answer toGuess = new Api(server.url(), "a-guess").call(method, path, null, headers);
        assertThat(toGuess.status()).as("%s %s", method, path).isIn(401, 404);
        for (Api operator : List.of(admin, named)) {
            Api.Answer answer = new Api(server.url(), operator.token()).call(method, path, null, headers);
            assertThat(answer.status() + answer.text())
                    .as("%s %s", method, path)
                    .isEqualTo(toGuess.status() + toGuess.text());
        }
    }
}
