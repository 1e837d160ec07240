package dev.postrider.testing;

import com.fasterxml.jackson.databind.JsonNode;
import dev.postrider.base.db.Sql;
import dev.postrider.base.json.Json;
import java.util.List;
import java.util.Map;

/** A fresh operator token, and a client that has it. */
public record NamedOperator(String id, String name, Api api) {
    /** The shape of every token and secret that Postrider makes. */
    public static final String ANY_CREDENTIAL = "(pr_[a-z]+|prsig|whsec|whsk)_[\\w+/]{20}";

    public static NamedOperator create(Api admin, String name, boolean readOnly) {
        JsonNode made = admin.post("/admin/v1/operator", Map.of("name", name, "readOnly", readOnly))
                .expect(201);
        return new NamedOperator(
                made.path("id").asText(),
                name,
                admin.withToken(made.path("token").asText()));
    }

    /** As an audit entry shows it. */
    public JsonNode actor() {
        return Json.MAPPER.valueToTree(Map.of("type", "operator", "id", id, "name", name));
    }

    /** What the audit log says that it did. */
    public List<String> actions(Sql sql) {
        return sql.list(
                "select action from postrider.audit_entry where actor_id = ? and actor_name = ? order by id",
                row -> row.text("action"),
                id,
                name);
    }
}
