package dev.postrider.sandbox.schema;

import com.fasterxml.jackson.databind.JsonNode;
import com.networknt.schema.ExecutionContext;
import com.networknt.schema.Schema;
import com.networknt.schema.SchemaContext;
import com.networknt.schema.SchemaLocation;
import com.networknt.schema.keyword.BaseKeywordValidator;
import com.networknt.schema.keyword.Keyword;
import com.networknt.schema.keyword.KeywordValidator;
import com.networknt.schema.path.NodePath;
import java.util.Locale;
import java.util.stream.IntStream;

/** The library's keyword, on {@link Fingerprints}. */
final class UniqueItems implements Keyword {
    @Override
    public String getValue() {
        return "uniqueItems";
    }

    @Override
    public KeywordValidator newValidator(
            SchemaLocation location, JsonNode wanted, Schema parent, SchemaContext context) {
        return new BaseKeywordValidator(this, wanted, location, parent, context) {
            @Override
            public void validate(ExecutionContext execution, JsonNode value, JsonNode root, NodePath path) {
                if (wanted.asBoolean() && value.isArray() && hasRepeats(value)) {
                    execution.addError(error().instanceLocation(path)
                            .evaluationPath(execution.getEvaluationPath())
                            .locale(Locale.ENGLISH)
                            .build());
                }
            }
        };
    }

    private static boolean hasRepeats(JsonNode array) {
        long[] items = new Fingerprints().sortedOf(array);
        return IntStream.range(1, items.length).anyMatch(i -> items[i] == items[i - 1]);
    }
}
