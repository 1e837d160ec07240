package dev.postrider.base.json;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonStreamContext;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.util.JsonParserDelegate;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Counts each value of a request before anything is built from it. What is skipped, as a payload is, costs nothing. */
final class CountingParser extends JsonParserDelegate {
    static final class TooMany extends IOException {
        private static final long serialVersionUID = 1L;

        /** The list or map that is too long, or null if the body as a whole is. */
        final transient @Nullable JsonStreamContext container;

        TooMany(@Nullable JsonStreamContext container, String complaint) {
            super(complaint);
            this.container = container;
        }
    }

    record Limit(JsonStreamContext container, int entries, String complaint) {}

    private @Nullable Limit limit;
    private int values;

    CountingParser(JsonParser parser) {
        super(parser);
    }

    int values() {
        return values;
    }

    /** Gives the limit of the enclosing list or map, which the caller puts back at the end of its own. */
    @Nullable
    Limit replaceLimit(@Nullable Limit next) {
        Limit outer = limit;
        limit = next;
        return outer;
    }

    @Override
    public @Nullable JsonToken nextToken() throws IOException {
        JsonToken token = delegate.nextToken();
        if (token == null || token == JsonToken.FIELD_NAME || token.isStructEnd()) {
            return token;
        }
        if (limit != null && limit.container().getEntryCount() > limit.entries()) {
            throw new TooMany(limit.container(), limit.complaint());
        }
        if (++values > Json.MOST_VALUES) {
            throw new TooMany(null, "must have at most " + Json.MOST_VALUES + " JSON values, not counting a payload");
        }
        return token;
    }
}
