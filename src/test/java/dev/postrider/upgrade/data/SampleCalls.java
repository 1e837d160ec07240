package dev.postrider.upgrade.data;

import static dev.postrider.upgrade.data.Installation.OPERATOR;
import static dev.postrider.upgrade.data.SampleAccount.SHOP;
import static dev.postrider.upgrade.data.SampleAccount.TENANT;
import static dev.postrider.upgrade.data.SampleEndpoints.path;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.postrider.upgrade.data.RecordedCall.Request;
import java.net.URI;
import java.security.GeneralSecurityException;
import java.time.Duration;
import java.time.Instant;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/** The calls of each group of {@link Recording.Calls}. Together they read all the sample data. */
final class SampleCalls {
    private static final String WHO_AM_I = "/api/v1/auth/whoami";

    private final SampleAccount account;
    private final Instant backupTime;
    private final Instant since;
    private final String period;
    private final CallLog log;
    private List<String> storedTasks = List.of();

    SampleCalls(SampleAccount account, Instant backupTime, URI server) {
        this.account = account;
        this.backupTime = backupTime;
        since = backupTime.minus(Duration.ofHours(2));
        period = "?since=" + since + "&until=" + backupTime;
        log = new CallLog(server, account.tokens);
    }

    List<RecordedCall> asStored() throws GeneralSecurityException {
        // First, since a tenant's requests change its usage and when its keys were last used.
        installation();
        credentials();
        tenantSettings();
        for (String id : log.list(TENANT, "/api/v1/app", "id")) {
            String app = "/api/v1/app/" + id;
            log.list(TENANT, app + "/endpoint", "id").forEach(endpoint -> endpoint(app + "/endpoint/" + endpoint));
            log.list(TENANT, app + "/msg?with_content=true", "id").forEach(message -> message(app, message));
        }
        endpointSettings();
        log.page(SampleAccount.PORTAL, account.inboxRequestPage, SampleAccount.INBOX_TEXT);
        log.call(SampleMessages.IDEMPOTENT.get(0), 202);
        log.call(SampleMessages.IDEMPOTENT.get(1), 201);
        log.call(SampleMessages.WITH_EVENT_ID, 409, "code");
        return log.take();
    }

    /** Reads what {@link SampleAccount} and {@link SampleEndpoints} have stored. */
    void settings() {
        List.of(TENANT, "reading key", SampleAccount.PORTAL).forEach(caller -> log.get(caller, WHO_AM_I));
        tenantSettings();
        log.list(TENANT, SHOP + "/endpoint", "uid").forEach(name -> endpoint(path(name)));
        endpointSettings();
        log.page(SampleAccount.PORTAL, account.inboxRequestPage, SampleAccount.INBOX_TEXT);
    }

    List<RecordedCall> toDeliver(String pollIterator) {
        log.call(new Request(TENANT, "PATCH", path("paused") + "/delivery", null, "{'paused': false}"), 200);
        log.call(
                new Request(TENANT, "POST", path("failed") + "/recover", null, "{'since': '" + since + "'}"),
                202,
                "task");
        log.get(TENANT, SampleMessages.CONSUMER + "?raw=true");
        log.get(TENANT, SHOP + "/poller/polled?iterator=" + pollIterator);
        return log.take();
    }

    List<RecordedCall> whenDelivered() {
        account.tenant.api().list(SHOP + "/endpoint", "uid").forEach(name -> getEach(path(name), "/stats" + period));
        getEach(path("polled"), "/stats" + period);
        storedTasks.forEach(id -> log.get(OPERATOR, "/admin/v1/task/" + id, "status", "data"));
        return log.take();
    }

    private void installation() {
        log.list(OPERATOR, "/admin/v1/plan", "name");
        for (String tenant : log.list(OPERATOR, "/admin/v1/tenant", "id")) {
            log.list(OPERATOR, "/admin/v1/tenant/" + tenant + "/key", "id");
            log.get(OPERATOR, "/admin/v1/tenant/" + tenant + "/usage" + period);
        }
        log.list(OPERATOR, "/admin/v1/audit-log", "id");
        storedTasks = log.list(OPERATOR, "/admin/v1/task", "id");
        log.get(OPERATOR, "/admin/v1/status", "failing", "disabled");
    }

    private void credentials() throws GeneralSecurityException {
        List.of(TENANT, "reading key", SampleAccount.PORTAL).forEach(caller -> log.get(caller, WHO_AM_I));
        log.call(Request.get("revoked key", WHO_AM_I), 401, "code");
        Mac mac = Mac.getInstance("HmacSHA256");
        mac.init(new SecretKeySpec(account.signingSecret.getBytes(UTF_8), mac.getAlgorithm()));
        String signature = Base64.getEncoder()
                .encodeToString(mac.doFinal((backupTime + "\nGET\n" + WHO_AM_I + "\n").getBytes(UTF_8)));
        Map<String, String> signed = Map.of("Timestamp", backupTime.toString(), "Signature", signature);
        log.call(new Request(SampleAccount.SIGNING_KEY, "GET", WHO_AM_I, signed, null), 200);
    }

    private void tenantSettings() {
        log.get(TENANT, "/api/v1/branding");
        for (String name : log.list(TENANT, "/api/v1/event-type?include_archived=true&with_content=true", "name")) {
            getEach("/api/v1/event-type/" + name, "/validation", "/retry-schedule");
        }
        for (String id : log.list(TENANT, "/api/v1/operational-webhook/endpoint", "id")) {
            getEach("/api/v1/operational-webhook/endpoint/" + id, "/secret");
        }
    }

    private void endpoint(String path) {
        getEach(path, "/secret", "/delivery", "/stats" + period, "/attempt-stats" + period);
        deliveries(path);
    }

    private void endpointSettings() {
        getEach(path("customised"), "/headers", "/legacy-signature");
        getEach(path("transformed"), "/transformation");
        getEach(path("secured"), "/oauth", "/mtls", "/ca");
        getEach(path("ordered"), "/blocking");
        getEach(SHOP, "/destination", "/polling-endpoint/polled/consumer");
        deliveries(path("polled"));
    }

    private void deliveries(String endpoint) {
        log.list(TENANT, endpoint + "/msg?expanded_statuses=true&with_content=false", "id");
    }

    private void message(String app, String id) {
        for (String attempt : log.list(TENANT, app + "/attempt/msg/" + id + "?with_content=true", "id")) {
            getEach(app + "/msg/" + id + "/attempt/" + attempt, "/headers");
        }
    }

    private void getEach(String base, String... paths) {
        for (String path : paths) {
            log.get(TENANT, base + path);
        }
    }
}
