package dev.postrider.endpoint;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.postrider.base.settings.Settings;
import dev.postrider.testing.TestDatabase;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class InboxUrlTest {
    private static final Map<String, String> DEFAULT_INSTALL = Map.of(
            "POSTRIDER_DATABASE_URL", "postgres://localhost/postrider",
            "POSTRIDER_ADMIN_TOKEN", TestDatabase.ADMIN_TOKEN,
            "POSTRIDER_ENCRYPTION_KEY", TestDatabase.ENCRYPTION_KEY);

    private final UrlPolicy policy = new UrlPolicy(Settings.parse(DEFAULT_INSTALL::get));
    private final String token = UrlPolicy.newInboxToken();

    @Test
    void aDefaultInstallAcceptsItsOwnInbox() {
        assertThat(policy.accept(policy.inboxUrl(token)).url()).isEqualTo("http://127.0.0.1:8071/inbox/" + token);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "http://127.0.0.1:8071/inbox/TOKEN/../../admin/v1/tenant",
                "http://127.0.0.1:8071/inbox/TOKEN?x",
                "http://127.0.0.1:8071/admin/v1/tenant?/inbox/TOKEN",
                "http://127.0.0.1:8071/inbox/",
                "http://127.0.0.1:8072/inbox/TOKEN",
                "https://10.0.0.1/inbox/TOKEN"
            })
    void whatOnlyLooksLikeOneGetsNoExemption(String url) {
        assertThatThrownBy(() -> policy.accept(url.replace("TOKEN", token)))
                .isInstanceOf(IllegalArgumentException.class);
    }
}
