package dev.postrider.message.ordering;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.postrider.base.error.ApiException;
import dev.postrider.base.paging.Order;
import dev.postrider.base.paging.PageQuery;
import java.util.Base64;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.jboss.resteasy.reactive.RestQuery;
import org.jspecify.annotations.Nullable;

public class BlockingQuery {
    private static final String MARK = "k";

    @RestQuery("limit")
    @Parameter(description = "How many lines to give: 1 to 250, by default 50.")
    public @Nullable Integer limit;

    @RestQuery("iterator")
    @Parameter(description = "The `iterator` of the page before.")
    public @Nullable String iterator;

    int rows() {
        return PageQuery.of(requireNonNullElse(limit, 50), null)
                .byName(Order.ASCENDING)
                .limit();
    }

    /** The lowest key that the page may have. No text holds a NUL, so U+0001 makes a key's successor. */
    String firstKey() {
        if (iterator == null || iterator.isEmpty()) {
            return "";
        }
        if (iterator.startsWith(MARK) && iterator.length() % 4 != 2 && iterator.matches("[A-Za-z0-9_-]+")) {
            String key = new String(Base64.getUrlDecoder().decode(iterator.substring(MARK.length())), UTF_8);
            if (key.indexOf(0) < 0) {
                return key + (char) 1;
            }
        }
        throw ApiException.invalidQuery("iterator", "must be an iterator from this list");
    }

    static String iteratorAfter(BlockingOut line) {
        return MARK
                + Base64.getUrlEncoder()
                        .withoutPadding()
                        .encodeToString(
                                requireNonNullElse(line.orderingKey(), "").getBytes(UTF_8));
    }
}
