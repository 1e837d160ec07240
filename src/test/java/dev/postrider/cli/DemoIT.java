package dev.postrider.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.svix.Svix;
import com.svix.SvixOptions;
import com.svix.Webhook;
import com.svix.models.ApplicationIn;
import com.svix.models.EndpointIn;
import com.svix.models.MessageIn;
import dev.postrider.base.json.Json;
import dev.postrider.base.settings.Setting;
import dev.postrider.testing.Api;
import dev.postrider.testing.Receiver;
import dev.postrider.testing.Scratch;
import dev.postrider.testing.ServerProcess;
import dev.postrider.testing.TestTenant;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpHeaders;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;

/** The first thing that a new user runs, from the packaged jar. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class DemoIT {
    private static final String READY = "Serving until Ctrl-C";
    private static final String SHOP = "/api/v1/app/corner-shop";

    @AutoClose
    final ServerProcess server = new ServerProcess();

    Api api;

    @BeforeAll
    void start() {
        // The demo must not even try a database that the shell names.
        server.with(Setting.DATABASE_URL, "postgres://real:secret@127.0.0.1:" + Scratch.freePort() + "/real");
        server.launch("demo").awaitOutput(READY);
        api = new Api(server.url(), printed("API key +(\\S+)"));
    }

    @Test
    void showsAFailureAndThenAVerifiedWebhookFromAFolderOfItsOwn() {
        assertThat(server.stdout())
                .containsPattern(
                        "attempt 1 .* 503 .*\n +attempt 2 .* 200 .*\nReceived msg_.*\n +webhook-signature: v1,\\S+ \\(verified\\)");
        assertThat(server.output()).doesNotContain("WARN", "ERROR");
        assertThat(server.folder().resolve(".postrider-demo/database")).isDirectory();
        assertThat(server.folder().resolve(".postrider")).doesNotExist();
    }

    @Test
    void thePrintedCurlLineWorks() throws Exception {
        Process curl = new ProcessBuilder("sh", "-c", printed("(curl .*)")).start();
        String id = Json.read(curl.getInputStream().readAllBytes(), JsonNode.class)
                .path("id")
                .asText();
        server.awaitOutput("Received " + id);
        assertThat(server.stdout()).containsPattern("Received " + id + ".*A-2002.*\n.*\\(verified\\)");
    }

    @Test
    void thePortalLinkLeadsToSomethingWorthSeeing() {
        Api customer = api.withToken(printed("Portal +" + server.url() + "/portal\\S*#key=(\\S+)"));
        assertThat(api.list(SHOP + "/endpoint", "uid"))
                .containsExactlyInAnyOrder("fulfilment", "analytics", "accounting");
        assertThat(api.list(SHOP + "/attempt/endpoint/accounting", "responseStatusCode"))
                .hasSizeGreaterThan(10)
                .containsOnly("502");
        assertThat(customer.list("/api/v1/event-type?with_content=true"))
                .hasSize(5)
                .allMatch(type -> type.at("/schemas/1/examples/0").isObject());
    }

    @Test
    void aReceiverThatFailsOnceIsProbedLongBeforeItsRetry() {
        TestTenant demo = new TestTenant("unused", api, api);
        String app = demo.app();
        String endpoint = demo.endpoint(app, new Receiver().answering(500, 200));
        api.patch(endpoint + "/delivery", "{'retrySchedule': [86400]}").expect(200);

        demo.awaitDelivery(endpoint, demo.send(app), "success");
    }

    @Test
    void theOfficialSdkGetsAVerifiedWebhook() throws Exception {
        SvixOptions options = new SvixOptions();
        options.setServerUrl(server.url().toString());
        Svix svix = new Svix(api.token(), options);
        Receiver receiver = new Receiver();
        String app = svix.getApplication()
                .create(new ApplicationIn().name("From the SDK"))
                .getId();
        String endpoint = svix.getEndpoint()
                .create(app, new EndpointIn().url(URI.create(receiver.url())))
                .getId();
        String id = svix.getMessage()
                .create(app, new MessageIn().eventType("order.paid").payload("{\"amount\":1}"))
                .getId();

        Receiver.Request webhook = receiver.awaitFirst();
        new Webhook(svix.getEndpoint().getSecret(app, endpoint).getKey())
                .verify(webhook.text(), HttpHeaders.of(webhook.headerLists(), (name, value) -> true));
        assertThat(webhook.messageId()).isEqualTo(id);
        assertThat(webhook.text()).isEqualTo("{\"amount\":1}");
    }

    @Test
    void theApiDocumentationAnswers() {
        Api visitor = api.withToken(null);
        assertThat(visitor.get("/docs/").text()).contains("swagger-ui");
        assertThat(visitor.get("/docs").status()).isIn(200, 302);
        assertThat(visitor.get("/openapi").text()).contains("v1.message.create");
    }

    @Test
    void theCommandLineFindsTheDemoWithoutOptions() {
        assertThat(server.runBeside("", "tenant", "list")).contains("Acme");
        String id = server.runBeside(
                        "{\"from\": \"stdin\"}", "send", "corner-shop", "order.paid", "--token", api.token())
                .strip();
        server.awaitOutput("Received " + id + " {\"from\": \"stdin\"}");
    }

    @Test
    void aSecondRunTakesUpTheSameTenantAndKey() throws IOException {
        String endpoint = api.get(SHOP + "/endpoint/fulfilment").text();
        server.terminate().awaitExit();
        theDoctorStartsAStoppedDatabaseButMakesNoKey();
        server.launch("demo").awaitOutput(READY);

        assertThat(server.stdout()).contains("(verified)", api.token());
        assertThat(api.get(SHOP + "/endpoint/fulfilment").json().path("id"))
                .isEqualTo(Json.tree(endpoint).path("id"));
        assertThat(api.list(SHOP + "/msg?event_types=invoice.issued")).hasSize(6);
    }

    @Test
    void theDoctorChecksTheRunningDatabase() {
        JsonNode findings = Json.tree(onTheDemosData(() -> server.runBeside("", "doctor", "--json")));

        assertThat(findings.findValuesAsText("level")).containsOnly("ok", "skipped");
        assertThat(findings.findValuesAsText("text"))
                .contains("It is the key of the stored secrets.", "Postrider answers at " + server.url() + ".");
    }

    private void theDoctorStartsAStoppedDatabaseButMakesNoKey() throws IOException {
        Path key = server.dataDir().resolve("encryption-key");
        Path aside = Files.move(key, key.resolveSibling("aside"));

        assertThat(onTheDemosData(() -> server.run("doctor")))
                .as(server::output)
                .isOne();

        assertThat(server.stdout())
                .containsPattern("failed +encryption key .*\n +-> Set the right")
                .contains("Failures: 1.");
        assertThat(server.embeddedProcess()).isEmpty();
        assertThat(key).doesNotExist();
        Files.move(aside, key);
    }

    private <T> T onTheDemosData(Supplier<T> command) {
        server.through("env", "POSTRIDER_DATABASE_URL=", "POSTRIDER_DATA_DIR=.postrider-demo");
        try {
            return command.get();
        } finally {
            server.through();
        }
    }

    private String printed(String pattern) {
        Matcher found = Pattern.compile(pattern).matcher(server.stdout());
        assertThat(found.find()).as(server::stdout).isTrue();
        return found.group(1);
    }
}
