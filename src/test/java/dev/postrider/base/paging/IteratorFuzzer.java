package dev.postrider.base.paging;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.postrider.base.error.ApiException;
import dev.postrider.base.id.IdKind;
import java.util.function.Supplier;

/** An iterator is refused with 422, or bounds its list by a key that the list could hold. */
public final class IteratorFuzzer {
    private IteratorFuzzer() {}

    public static void fuzzerTestOneInput(byte[] input) {
        PageQuery query = PageQuery.of(10, new String(input, UTF_8));
        check(() -> query.byId(IdKind.MESSAGE, Order.DESCENDING), "msg_[0-9A-Za-z]{27}");
        check(() -> query.byName(Order.ASCENDING), "[\\w.-]+");
    }

    private static void check(Supplier<Slice> parser, String key) {
        try {
            Slice slice = parser.get();
            assertThat(slice.above()).matches("|" + key);
            assertThat(slice.below()).matches("~|" + key);
        } catch (ApiException e) {
            assertThat(e.status()).isEqualTo(422);
        }
    }
}
