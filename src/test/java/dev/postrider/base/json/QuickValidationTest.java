package dev.postrider.base.json;

import static org.assertj.core.api.Assertions.assertThat;

import io.quarkus.test.junit.QuarkusTest;
import jakarta.inject.Inject;
import jakarta.validation.Valid;
import jakarta.validation.Validator;
import jakarta.validation.constraints.AssertTrue;
import jakarta.validation.constraints.Max;
import jakarta.validation.constraints.Min;
import jakarta.validation.constraints.NotBlank;
import jakarta.validation.constraints.NotNull;
import jakarta.validation.constraints.Pattern;
import jakarta.validation.constraints.Size;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

@QuarkusTest
class QuickValidationTest {
    record Plain(
            @NotNull @Pattern(regexp = "^[a-z]+$") String name,
            @Size(min = 2, max = 3) String code,
            @Min(1) @Max(9) Integer count) {}

    record Listing(@Size(max = 1) List<String> few, List<@NotNull String> names, Map<String, @Valid Plain> byKey) {}

    record Nesting(@Valid Plain inner) {}

    record Worded(@NotBlank String text) {}

    record Range(int from, int to) {
        @AssertTrue
        public boolean isAscending() {
            return from <= to;
        }
    }

    @Inject
    Validator validator;

    @Test
    void agreesWithTheValidatorOnBothSidesOfEachPlainRule() {
        QuickValidation quick = new QuickValidation(validator);
        for (String name : Arrays.asList(null, "", "a", "a\n", "A")) {
            for (String code : Arrays.asList(null, "a", "ab", "abc", "abcd", "😀😀")) {
                for (Integer count : Arrays.asList(null, 0, 1, 9, 10)) {
                    Plain value = new Plain(name, code, count);
                    assertThat(quick.passes(value))
                            .as("%s", value)
                            .isEqualTo(validator.validate(value).isEmpty());
                }
            }
        }
    }

    @Test
    void passesNothingThatBreaksARuleOfAnotherKind() {
        QuickValidation quick = new QuickValidation(validator);
        Plain invalid = new Plain(null, null, null);

        assertThat(List.of(
                        new Listing(List.of("a", "b"), null, null),
                        new Listing(null, Arrays.asList("a", null), null),
                        new Listing(null, null, Map.of("a", invalid)),
                        new Nesting(invalid),
                        new Worded(null),
                        new Worded(" "),
                        new Range(2, 1)))
                .noneMatch(value -> validator.validate(value).isEmpty())
                .noneMatch(quick::passes);
        assertThat(List.of(new Listing(null, null, null), new Nesting(null))).allMatch(quick::passes);
    }
}
