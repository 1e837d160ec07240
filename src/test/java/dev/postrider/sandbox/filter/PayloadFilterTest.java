package dev.postrider.sandbox.filter;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.postrider.outbox.Envelope;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class PayloadFilterTest {
    private static final Envelope ORDER = new Envelope("order.paid", "evt-1", List.of("eu"), null, null, null, null);
    private static final String PAYLOAD = """
            {"amount": 150, "price": 99.5, "whole": 3.0, "huge": 123456789012345678901234567890, "id": 9007199254740993,
             "note": null, "customer": {"email": "ada@example.com"}, "items": [{"sku": "a", "n": 1}, {"sku": "b", "n": 2.5}]}""";
    private static final String LARGE = "{\"text\":\"" + "a".repeat(400_000) + "\",\"part\":\"" + "a".repeat(200_000)
            + "b\",\"items\":[" + "1,".repeat(20_000) + "2]}";

    @ParameterizedTest
    @CsvSource(delimiter = ';', quoteCharacter = '`', textBlock = """
            payload.amount > 100 && eventType.startsWith("order."); true
            payload.amount > 150; false
            [dyn(1)].all(payload, .payload.amount == 150); true
            .payload.amount == 150 && .size(.payload.items) == 2; true
            type(payload.items) == list && type(payload) == map && type(payload.note) == null_type; true
            type(payload.amount) == int && .type(eventId) == string && type(type([1])) == type; true
            payload.amount > 149.5 && payload.price < 100; true
            payload.amount == 150.0 && payload.whole == 3 && payload.whole in [1, 3]; true
            payload.huge > 1e29; true
            payload.id == 9007199254740993 && payload.id != 9007199254740992; true
            payload.note == null && has(payload.note) && !has(payload.missing); true
            payload.missing > 1; false
            !(payload.missing > 1); false
            payload.missing.deeper != "x"; false
            payload.missing > 1 || payload.amount > 1; true
            payload.customer > 1; false
            payload.amount; false
            payload.amount / 0 == 1; false
            payload.items.exists(item, item.n > 2 && item.sku == "b"); true
            payload.customer.email.matches("^[a-z]{1,20}@example[.]com$"); true
            eventId == "evt-1" && "eu" in channels && size(tags) == 0; true
            """)
    void judgesAMessage(String expression, boolean matches) {
        assertThat(evaluate(expression, PAYLOAD).matches()).isEqualTo(matches);
    }

    @ParameterizedTest
    @ValueSource(strings = {"a=1&b=2", "[1]", "", "{\"a\":"})
    void takesAnyOtherPayloadForAnEmptyObject(String payload) {
        assertThat(evaluate("size(payload) == 0 && eventType == 'order.paid'", payload)
                        .matches())
                .isTrue();
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', quoteCharacter = '`', textBlock = """
            eventType; must give true or false, but gives text
            ` `; 1 to 2048 characters
            eventType.matches("("); not valid
            .matches(eventType, "(a{100}){100}"); too large
            eventType.matches(payload.pattern); must be written in the filter
            eventType.matches("((a{1000}){1000}){1000}"); too large
            eventType.matches("((a{99}[)]){99}[)]){99}"); too large
            eventType.matches("a{500}(?i){100}(?i){100}(?i){100}"); 8000 elements
            eventType.matches("(?i)ᲀ"); must not ignore case
            """)
    void refusesWithTheCause(String expression, String cause) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> PayloadFilter.compile(expression))
                .withMessageContaining(cause);
    }

    @Test
    void refusesLongAndDeepExpressions() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> PayloadFilter.compile("true" + " ".repeat(2045)))
                .withMessageContaining("2048");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> PayloadFilter.compile("[".repeat(500) + "1" + "]".repeat(500) + " == []"))
                .withMessageContaining("nested more than 32 levels");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "payload.items.all(a, payload.items.all(b, payload.items.all(c, c > 0)))",
                "payload.items.exists(a, payload.items.exists(b, b > 5)) || true",
                "payload.items.all(a, payload == payload)",
                "payload.items.all(a, payload.text + payload.text != '')",
                "payload.text.contains(payload.part)",
                "payload.text.matches('(a?){400}b')"
            })
    void stopsAFilterThatCostsTooMuch(String expression) {
        assertThat(evaluate(expression, LARGE))
                .isEqualTo(new PayloadFilter.Verdict(false, "the filter takes too many steps on this message"));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "payload.items.exists(item, item == 2)",
                "size(payload.items.filter(item, item == 1)) == 20000",
                "payload.part.contains('aaab') && payload.part.matches('b$')"
            })
    void affordsOnePassOverALargePayload(String expression) {
        assertThat(evaluate(expression, LARGE)).isEqualTo(new PayloadFilter.Verdict(true, null));
    }

    static Stream<String> growingTypes() {
        return Stream.of(
                "[0]" + ".map(a,{a:a})".repeat(12) + ".size() > 0",
                "[0]" + (".map(a," + "[".repeat(20) + "a" + "]".repeat(20) + ")").repeat(20) + ".all(a, a == a)",
                // No map is written here: the checker infers them.
                IntStream.range(0, 8).mapToObj("[].all(a%d,"::formatted).collect(joining())
                        + IntStream.range(0, 7)
                                .mapToObj(i -> "a%d[[a%d]] == a%<d".formatted(i, i + 1))
                                .collect(joining(" && "))
                        + ")".repeat(8));
    }

    @ParameterizedTest
    @MethodSource("growingTypes")
    void refusesTypesThatGrowButStillRunsThemIfTheyWereStored(String expression) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> PayloadFilter.compile(expression))
                .withMessageContaining("2000 parts");
        assertThat(evaluateStored(expression)).isEqualTo(new PayloadFilter.Verdict(true, null));
    }

    @ParameterizedTest
    @ValueSource(strings = {".map(a,{.a:.a})", ".map(a,.a.map(b,{b:b}))"})
    void aLeadingDotDoesNotHideAVariable(String macro) {
        String expression = "[[0]]" + macro.repeat(24) + ".size() > 0";

        assertThatIllegalArgumentException()
                .isThrownBy(() -> PayloadFilter.compile(expression))
                .withMessageContaining("2000 parts");
        assertThat(evaluateStored(expression).matches()).isFalse();
    }

    @Test
    void takesManyOrdinaryMacros() {
        String each = "payload.items.map(i, {'sku': i.sku, 'n': i.n}).exists(i, i.sku == 'b' && i.n > 2 && i != {})";

        assertThat(evaluate(String.join(" && ", Collections.nCopies(20, each)), PAYLOAD)
                        .matches())
                .isTrue();
    }

    @Test
    void aStoredFilterThatIsTooCostlyFailsOnlyWhereThatPartIsReached() {
        String huge = "eventType.matches('a{500}(?i){100}(?i){100}(?i){100}')";

        assertThat(evaluateStored(huge).error()).contains("too many steps");
        assertThat(evaluateStored("eventId == 'evt-1' || " + huge).matches()).isTrue();
        assertThat(evaluateStored("eventType.matches('paid|a{500}(?i){20}')").matches())
                .isTrue();
        assertThat(evaluateStored("[0]" + ".map(a,{a:a})".repeat(24) + ".size() > 0")
                        .error())
                .contains("too many steps");
    }

    @Test
    void patternsAreWeighedTogether() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> PayloadFilter.compile("eventId.matches('(?:a{999}){7}') ||".repeat(15) + "true"))
                .withMessageContaining("100000");
    }

    @ParameterizedTest
    @ValueSource(strings = {"a", "a ? true : false", "{1: 1}[a] == 1", ".type(a) == list"})
    void neverWritesOutAListThatHoldsItselfManyTimes(String use) {
        String shared = "[dyn(1)]" + ".map(a, dyn([a,a,a,a,a,a]))".repeat(9);

        assertThat(evaluateStored(shared + ".all(a, " + use + ")").error()).contains("too many steps");
    }

    @ParameterizedTest
    @ValueSource(strings = {"payload.text + 'x'", "bytes(payload.text)", "[{}, {}, {}, {}]"})
    void stopsAFilterThatPilesUpValues(String item) {
        assertThat(evaluate("size(payload.items.map(a, " + item + ")) > 0", LARGE)
                        .error())
                .contains("too much data");
    }

    @Test
    void conditionsAndLongDurationsArePaidFor() {
        assertThat(evaluate("payload.items.all(a, " + "a < 0 || ".repeat(6) + "true)", LARGE)
                        .matches())
                .isTrue();
        assertThat(evaluate("payload.items.all(a, a.b || true)", LARGE).matches())
                .isTrue();
        assertThat(evaluate("duration(payload.d) > duration('1s')", "{\"d\": \"" + "1s".repeat(10_000) + "\"}")
                        .error())
                .contains("too many steps");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "a.b || a.b || true",
                "(a || false) || (a || false) || true",
                "a.b.startsWith('x') || a.b.startsWith('x') || true",
                "timestamp(0).getHours('x') > 0 || timestamp(0).getHours('x') > 0 || true",
                "[1, 2].filter(b, b > 1 / 0) == [] || true",
                "[0, 1].map(b, 1 / b) == [] || true",
                "[1, 2].exists_one(b, b > 1 / 0) || true"
            })
    void errorsThatArePassedOverAreCounted(String condition) {
        assertThat(evaluate("payload.items.all(a, " + condition + ")", LARGE))
                .isEqualTo(new PayloadFilter.Verdict(false, "the filter meets too many errors on this message"));
    }

    @Test
    void aFieldThatEachItemButTheLastLacksIsOneErrorForEach() {
        String payload = "{\"items\":[" + "{},".repeat(25_000) + "{\"coupon\":1}]}";

        assertThat(evaluate("payload.items.exists(i, i.coupon == 1)", payload))
                .isEqualTo(new PayloadFilter.Verdict(true, null));
    }

    @Test
    void theTypeOfAValueCostsTheSameWhateverItsSize() {
        assertThat(evaluate("payload.items.all(i, type(payload) == map && type(payload.items) == list)", LARGE))
                .isEqualTo(new PayloadFilter.Verdict(true, null));
    }

    private static PayloadFilter.Verdict evaluateStored(String expression) {
        return PayloadFilter.ofStored(expression).evaluate(ORDER, PAYLOAD.getBytes(UTF_8));
    }

    private static PayloadFilter.Verdict evaluate(String expression, String payload) {
        return PayloadFilter.compile(expression).evaluate(ORDER, payload.getBytes(UTF_8));
    }
}
