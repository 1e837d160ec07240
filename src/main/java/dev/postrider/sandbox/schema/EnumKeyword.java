package dev.postrider.sandbox.schema;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import com.networknt.schema.ExecutionContext;
import com.networknt.schema.Schema;
import com.networknt.schema.SchemaContext;
import com.networknt.schema.SchemaLocation;
import com.networknt.schema.keyword.BaseKeywordValidator;
import com.networknt.schema.keyword.Keyword;
import com.networknt.schema.keyword.KeywordValidator;
import com.networknt.schema.path.NodePath;
import java.util.Arrays;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The library's keyword, on {@link Fingerprints}. */
final class EnumKeyword implements Keyword {
    private static final int MOST_NAMED = 100;

    @Override
    public String getValue() {
        return "enum";
    }

    @Override
    public KeywordValidator newValidator(
            SchemaLocation location, JsonNode choices, Schema parent, SchemaContext context) {
        // Written out only if the error is shown.
        Object named = new Object() {
            @Override
            public String toString() {
                return choices.valueStream()
                        .limit(MOST_NAMED)
                        .map(JsonNode::toString)
                        .collect(joining(", ", "[", "]"));
            }
        };
        return new BaseKeywordValidator(this, choices, location, parent, context) {
            private volatile long @Nullable [] allowed;

            @Override
            public void validate(ExecutionContext execution, JsonNode value, JsonNode root, NodePath path) {
                Fingerprints fingerprints = new Fingerprints();
                long[] known = allowed;
                if (known == null) {
                    known = fingerprints.sortedOf(choices);
                    allowed = known;
                }
                if (Arrays.binarySearch(known, fingerprints.of(value)) < 0) {
                    execution.addError(error().instanceLocation(path)
                            .evaluationPath(execution.getEvaluationPath())
                            .locale(Locale.ENGLISH)
                            .arguments(named)
                            .build());
                }
            }
        };
    }
}
