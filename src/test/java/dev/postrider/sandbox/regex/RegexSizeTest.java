package dev.postrider.sandbox.regex;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import com.google.re2j.Pattern;
import com.google.re2j.PatternSyntaxException;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RegexSizeTest {
    private static final String[] PIECES =
            ("a b . ^ ( ( ) ) ) (?: (?i) (?-i) (?i: (?P<n> | * + ? {9} {9} {0,7} {3,} {0} {0,} {09}"
                            + " { } [ [^ ] ] - [:alpha:] [: :] \\Q \\E \\Q\\E \\ \\d \\pL \\p{Greek} \\x{29} \\x29 \\051 \\b 😀")
                    .split(" ");

    @Test
    void isNeverBelowWhatIsCompiled() {
        Random random = new Random(1);
        int compiled = 0;
        for (int i = 0; i < 60_000; i++) {
            StringBuilder text = new StringBuilder();
            random.ints(random.nextInt(10), 0, PIECES.length).forEach(piece -> text.append(PIECES[piece]));
            try {
                long counted = RegexSize.of(text.toString()).instructions();
                assertThat(counted)
                        .as("%s", text)
                        .isGreaterThanOrEqualTo(Pattern.compile(text.toString()).programSize());
                compiled++;
            } catch (PatternSyntaxException | IllegalArgumentException e) {
                // Most of them are malformed.
            }
        }
        assertThat(compiled).isGreaterThan(10_000);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "^[a-z]{1,255}@(\\w+\\.)+com$",
                "\\x{1000}{5}",
                "[{9}(]{9}",
                "\\Q(a{9}\\E{9}",
                "ab(?i){9}",
                "a{09}"
            })
    void isCloseToWhatIsCompiled(String pattern) {
        long compiled = Pattern.compile(pattern).programSize();

        assertThat(RegexSize.of(pattern).instructions()).isBetween(compiled, compiled + 2);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "a{500}(?i){100}(?i){100}(?i){100}",
                "a{500}\\Q\\E{100}\\Q\\E{100}",
                "((a{99}[)]){99}[](]){99}",
                "((a{99}[[:alpha:])]){99}\\Q(\\E){99}",
                "((a{99}[+-[:alpha:]){99}]){99}",
                "(((((((a{999}){999}){999}){999}){999}){999}){999}){999}"
            })
    void multipliesRepeatsHoweverTheyAreWritten(String pattern) {
        assertThat(RegexSize.of(pattern).instructions()).isGreaterThan(900_000);
    }

    @Test
    void weighsWhatIsNoInstruction() {
        assertThat(List.of(
                        "\\pL".repeat(300),
                        "(?i)" + "[\\x{2000}-\\x{ffff}]".repeat(20),
                        "()".repeat(400) + "(?:a?){999}"))
                .allMatch(pattern -> RegexSize.of(pattern).instructions() < 4000)
                .allMatch(pattern -> RegexSize.of(pattern).weight() > RegexSize.MOST_WEIGHT);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "(?i)\\x{1c80}",
                "(?i:[\\x{100}-\\x{ffff}])",
                "(?si)\\Qᲈ",
                "(?i)((?-i)a)\\ᲀ",
                "(?i)[\\t-\\x{0001C80}]"
            })
    void refusesWhatWouldBeFoldedForEver(String pattern) {
        assertThatIllegalArgumentException().isThrownBy(() -> RegexSize.of(pattern));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "(?i:a)\\x{1c80}",
                "(?i)a(?-i)[\\x{100}-\\x{ffff}]",
                "(?i)[\\x00-\\x{10ffff}]",
                "(?i)[\\d-\\x{2000}]"
            })
    void takesThoseCharactersWhereTheyAreNotFolded(String pattern) {
        assertThat(RegexSize.of(pattern).instructions())
                .isGreaterThanOrEqualTo(Pattern.compile(pattern).programSize());
    }

    /** Which characters those are depends on the versions of RE2/J and of Java. */
    @Test
    void knowsEveryCharacterThatIsFoldedForEver() throws ReflectiveOperationException {
        Method fold = Class.forName("com.google.re2j.Unicode").getDeclaredMethod("simpleFold", int.class);
        fold.setAccessible(true);
        List<Integer> endless = new ArrayList<>();
        for (int character = 0; character < 0x20000; character++) {
            int folded = (int) fold.invoke(null, character);
            for (int turn = 0; turn < 8 && folded != character; turn++) {
                folded = (int) fold.invoke(null, folded);
            }
            if (folded != character) {
                endless.add(character);
            }
        }
        assertThat(endless).allMatch(character -> character >= 0x1C80 && character <= 0x1C88);
    }
}
