package dev.postrider.cli.demo;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.postrider.base.json.Json;
import dev.postrider.base.json.RawJson;
import dev.postrider.cli.client.ApiClient;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** The sample data: a commerce platform's event types, and one customer of it with three endpoints. */
final class Shop {
    static final String APP_UID = "corner-shop";
    static final String APP = "/api/v1/app/" + APP_UID;

    private record Kind(String name, String description, String payloadPattern) {
        String payload(int number) {
            return String.format(Locale.ROOT, payloadPattern, 1000 + number, 900 + number * 1370 % 9000);
        }

        /** Every field of the example is required, with the example's type. */
        ObjectNode schema() {
            JsonNode example = Json.tree(payload(1));
            ObjectNode schema = Json.MAPPER.createObjectNode().put("type", "object");
            example.propertyStream().forEach(field -> {
                schema.withObjectProperty("properties")
                        .putObject(field.getKey())
                        .put("type", field.getValue().isNumber() ? "integer" : "string");
                schema.withArrayProperty("required").add(field.getKey());
            });
            schema.putArray("examples").add(example);
            return schema;
        }
    }

    private static final int SAMPLE_MESSAGES = 30;
    private static final List<Kind> KINDS = List.of(
            new Kind(
                    "order.created",
                    "A buyer placed an order.",
                    "{\"orderId\": \"A-%d\", \"amount\": %d, \"currency\": \"EUR\"}"),
            new Kind("order.paid", "An order was paid in full.", "{\"orderId\": \"A-%d\", \"amount\": %d}"),
            new Kind(
                    "order.shipped",
                    "An order left the warehouse.",
                    "{\"orderId\": \"A-%d\", \"trackingNumber\": \"TRK%08d\"}"),
            new Kind(
                    "invoice.issued",
                    "An invoice was sent to a buyer.",
                    "{\"invoiceId\": \"INV-%d\", \"total\": %d, \"currency\": \"EUR\"}"),
            new Kind(
                    "invoice.refunded",
                    "An invoice was refunded.",
                    "{\"invoiceId\": \"INV-%d\", \"refunded\": %d, \"reason\": \"returned\"}"));

    private final ApiClient api;
    private final DemoReceiver receiver;

    Shop(ApiClient api, DemoReceiver receiver) {
        this.api = api;
        this.receiver = receiver;
    }

    /** Makes what is missing, and points the endpoints at this run's receiver. Only a new application gets a history. */
    void open() {
        boolean fresh = api.find(APP).isEmpty();
        if (fresh) {
            KINDS.forEach(kind -> api.put(
                    "/api/v1/event-type/" + kind.name(),
                    Map.of(
                            "description", kind.description(),
                            "groupName", kind.name().substring(0, kind.name().indexOf('.')),
                            "schemas", Map.of("1", kind.schema()))));
            api.post("/api/v1/app", Map.of("name", "Corner Shop", "uid", APP_UID));
        }
        api.patch("/api/v1/delivery-defaults", Map.of("autoRecover", true));
        endpoint(DemoReceiver.HEALTHY, "Order fulfilment", "order.*");
        endpoint(DemoReceiver.FLAKY, "Sales analytics", "order.created", "invoice.refunded");
        endpoint(DemoReceiver.DOWN, "Accounting", "invoice.*");
        for (int number = 1; fresh && number <= SAMPLE_MESSAGES; number++) {
            Kind kind = KINDS.get(number % KINDS.size());
            send(kind.name(), kind.payload(number));
        }
    }

    /** Gives the message's id. */
    String send(String eventType, String payload) {
        return api.post(APP + "/msg", Map.of("eventType", eventType, "payload", RawJson.of(payload)))
                .path("id")
                .asText();
    }

    private void endpoint(String uid, String description, String... eventTypes) {
        String path = APP + "/endpoint/" + uid;
        if (api.find(path).isEmpty()) {
            api.post(
                    APP + "/endpoint",
                    Map.of("uid", uid, "url", receiver.url(uid), "description", description, "eventTypes", eventTypes));
        } else {
            api.patch(path, Map.of("url", receiver.url(uid)));
        }
        receiver.trust(uid, api.get(path + "/secret").path("key").asText());
    }
}
