package dev.postrider.portal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.postrider.testing.ApiTest;
import io.quarkus.test.junit.QuarkusTest;
import org.junit.jupiter.api.Test;

@QuarkusTest
class CataloguePagesTest extends ApiTest {
    @Test
    void descriptionsAreRenderedAndReferencesFollowed() {
        api.post("/api/v1/event-type", """
                {"name": "order.paid", "description": "An order was **paid**.\\n\\n<script>alert(1)</script>",
                 "schemas": {"1": {"$ref": "#/definitions/Order", "definitions": {
                   "Order": {"properties": {"total": {"$ref": "#/definitions/Cents"}}},
                   "Cents": {"type": "integer", "description": "In `cents`."}}}}}""").expect(201);
        Visitor staff = new Visitor(api);
        String base = Visitor.pathOf(app);

        assertThat(staff.page(base + "/events/order.paid"))
                .contains("<strong>paid</strong>", "<code>total</code>", ">integer<", "In <code>cents</code>.")
                .doesNotContain("<script");
        for (String list : new String[] {base + "/events", base + "/endpoints/new", "tenant/event-types"}) {
            assertThat(staff.page(list)).contains(">An order was paid.<");
        }
    }
}
