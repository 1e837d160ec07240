package dev.postrider.tenancy.credential;

import dev.postrider.testing.Api;
import dev.postrider.testing.ApiTest;
import io.quarkus.test.junit.QuarkusTest;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

@QuarkusTest
class LookupFailureTest extends ApiTest {
    @AfterEach
    void mendTheDatabase() {
        sql.execute("""
                alter table postrider.tenant disable row level security, no force row level security;
                drop function if exists postrider.fail_in_test cascade""");
    }

    @Test
    void aDatabaseThatFailsAfterTheKeyWasFoundGives503() {
        Api unused = tenant.key("'scopes': ['read']");
        sql.execute("""
                create function postrider.fail_in_test(id text) returns boolean language plpgsql
                as $$ begin if id = '%s' then raise insufficient_resources; end if; return true; end $$;
                alter table postrider.tenant enable row level security, force row level security;
                create policy fail_in_test on postrider.tenant using (postrider.fail_in_test(id))""".formatted(tenant.id()));

        unused.get(app).expectError(503, "unavailable");
    }
}
