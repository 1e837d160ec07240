package dev.postrider.upgrade.data;

import static dev.postrider.upgrade.data.SampleAccount.SHOP;

import dev.postrider.testing.Api;
import dev.postrider.testing.Certificates;
import dev.postrider.testing.Certificates.Issued;
import dev.postrider.testing.Receiver;
import dev.postrider.testing.TestTenant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Has a release store endpoints with every kind of setting. One name is an endpoint's uid, channel and receiver. */
final class SampleEndpoints {
    /** Long enough for a retry to be still waiting when the backup is taken. */
    static final int WAIT_SECONDS = 70;

    final Map<String, Receiver> receivers = new TreeMap<>();
    final Map<String, List<String>> secrets = new TreeMap<>();
    final Installation.MutualTls tls;

    private final TestTenant tenant;
    private final Api api;

    SampleEndpoints(TestTenant tenant) {
        this.tenant = tenant;
        api = tenant.api();
        customised();
        transformed();
        tls = secured();
        create("retrying", "{'retrySchedule': [" + WAIT_SECONDS + "]}").answering(503);
        create("ordered", "{'ordered': true, 'retrySchedule': [" + WAIT_SECONDS + "]}")
                .answering(500);
        create("failed", "{'retrySchedule': []}").answering(500);
        create("recovering", "{'retrySchedule': []}").answering(500);
        create("recovered", "{'retrySchedule': []}").answering(500, 200);
        create("unreachable", "{'retrySchedule': []}").behaving((request, response) -> response.reset());
        create("deleted", "{'paused': true}");
        create("paused", "{'paused': true}");
        create("disabled", "{}");
        create("stalled", "{'timeoutSeconds': 60}").holding();
        create("aborting", "{}")
                .behaving((request, response) -> response.setStatusCode(400)
                        .putHeader("webhook-delivery", "abort-message")
                        .end());
        api.post(SHOP + "/destination", "{'type': 'pollingEndpoint', 'uid': 'polled', 'channels': ['polled']}")
                .expect(201);

        String operational =
                tenant.operationalEndpoint(receiver("operational"), "'filterTypes': ['endpoint.disabled']");
        secrets.get("operational").add(tenant.secret(operational));
    }

    static String path(String name) {
        return SHOP + "/endpoint/" + name;
    }

    private void customised() {
        String url = create("customised", "{'filter': 'size(channels) > 0', 'maxConcurrency': 5}")
                .url();
        String path = path("customised");
        api.patch(
                        path,
                        Map.of(
                                "url",
                                url.replace("//", "//hooks:url-password@") + "?source=acme",
                                "description",
                                "Tab\t, backslash \\N and ünïcödé",
                                "eventTypes",
                                List.of("order.*"),
                                "throttleRate",
                                100,
                                "metadata",
                                Map.of("team", "billing")))
                .expect(200);
        api.put(path + "/headers", "{'headers': {'X-Shop': 'corner', 'X-Api-Key': 'header-secret'}}")
                .expect(204);
        api.put(path + "/legacy-signature", "{'secret': 'the old secret', 'preset': 'github'}")
                .expect(200);
        rotate("customised", "{}");
    }

    private void transformed() {
        create("transformed", "{}");
        String code = """
                function handler(webhook) {
                  webhook.payload = { text: webhook.eventType + " for " + webhook.payload.amount };
                  webhook.headers = { "X-Room-Key": webhook.env.ROOM_KEY };
                  return webhook;
                }""";
        api.patch(
                        path("transformed") + "/transformation",
                        Map.of("code", code, "enabled", true, "variables", Map.of("ROOM_KEY", "room-secret")))
                .expect(204);
        rotate("transformed", "{'algorithm': 'ed25519'}");
    }

    private Installation.MutualTls secured() {
        Issued server = Certificates.selfSignedForGood("127.0.0.1");
        Issued client = Certificates.selfSignedForGood("sender.test");
        int port = Receiver.listenWithTls(server.identityPem(), client.certificatePem());
        create("secured", "{}");
        String path = path("secured");
        api.patch(path, Map.of("url", "https://127.0.0.1:" + port + "/secured")).expect(200);
        api.put(path + "/ca", Map.of("cert", server.certificatePem())).expect(204);
        api.put(path + "/mtls", Map.of("identity", client.identityPem())).expect(204);
        api.put(path + "/oauth", """
                {'grantType': 'clientCredentials', 'authMethod': 'clientSecretBasic', 'clientId': 'webhooks',
                 'clientSecret': 'client-secret', 'scopes': ['events.write'], 'tokenUrl': '%s'}""".formatted(receiver("token-server").url())).expect(204);
        return new Installation.MutualTls(port, server.identityPem(), client.certificatePem());
    }

    private Receiver create(String name, String controls) {
        Receiver receiver = receiver(name);
        tenant.endpoint(SHOP, receiver, "'uid': '" + name + "', 'channels': ['" + name + "']");
        api.patch(path(name) + "/delivery", controls).expect(200);
        secrets.get(name).add(tenant.secret(path(name)));
        return receiver;
    }

    private void rotate(String name, String how) {
        api.post(path(name) + "/secret/rotate", how).expect(204);
        secrets.get(name).add(tenant.secret(path(name)));
    }

    private Receiver receiver(String name) {
        secrets.put(name, new ArrayList<>());
        return receivers.computeIfAbsent(name, Receiver::new);
    }
}
