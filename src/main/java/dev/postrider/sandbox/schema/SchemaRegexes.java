package dev.postrider.sandbox.schema;

import static java.util.Objects.requireNonNull;

import com.google.re2j.Pattern;
import com.google.re2j.PatternSyntaxException;
import com.networknt.schema.regex.RegularExpression;
import com.networknt.schema.regex.RegularExpressionFactory;
import dev.postrider.sandbox.regex.RegexSize;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;

/** The regular expressions of one schema, on RE2, which does not backtrack. */
final class SchemaRegexes implements RegularExpressionFactory {
    private static final int LONGEST = 1000;
    private static final java.util.regex.Pattern ESCAPE =
            java.util.regex.Pattern.compile("\\\\u(\\p{XDigit}{4})|\\\\.", java.util.regex.Pattern.DOTALL);

    private final Map<String, Pattern> compiled = new ConcurrentHashMap<>();
    private long weight;

    /** Throws IllegalArgumentException with the reason. */
    void add(String regex) {
        if (compiled.containsKey(regex)) {
            return;
        }
        if (regex.length() > LONGEST) {
            throw new IllegalArgumentException("must be at most " + LONGEST + " characters");
        }
        // JSON Schema has no such quoting, and escapes within it would be rewritten.
        if (regex.contains("\\Q")) {
            throw new IllegalArgumentException("must not use \\Q");
        }
        String translated = ESCAPE.matcher(regex).replaceAll(SchemaRegexes::inRe2Syntax);
        weight += RegexSize.of(translated).weight();
        if (weight > RegexSize.MOST_WEIGHT) {
            throw new IllegalArgumentException("makes the schema's patterns too large: together they may weigh "
                    + RegexSize.MOST_WEIGHT + "; use minLength and maxLength for long repeats");
        }
        try {
            compiled.put(regex, Pattern.compile(translated));
        } catch (PatternSyntaxException e) {
            throw new IllegalArgumentException(
                    "must be a regular expression without lookaround or backreferences: " + e.getDescription(), e);
        }
    }

    /** Of all the patterns, as {@link RegexSize#weight} counts it. */
    int weight() {
        return (int) weight;
    }

    @Override
    public RegularExpression getRegularExpression(String regex) {
        Pattern pattern = requireNonNull(compiled.get(regex));
        return text ->
                pattern.matcher(new Metered(text, ValidationBudget.current())).find();
    }

    private static String inRe2Syntax(java.util.regex.MatchResult token) {
        return Matcher.quoteReplacement(token.group(1) == null ? token.group() : "\\x{" + token.group(1) + "}");
    }

    private record Metered(String text, ValidationBudget budget) implements CharSequence {
        @Override
        public char charAt(int index) {
            if (index % 64 == 0) {
                budget.spend();
            }
            return text.charAt(index);
        }

        @Override
        public int length() {
            return text.length();
        }

        @Override
        public CharSequence subSequence(int start, int end) {
            return text.substring(start, end);
        }

        @Override
        public String toString() {
            return text;
        }
    }
}
