package dev.postrider.tenancy.branding;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PaletteTest {
    @Test
    void textIsReadableWhateverTheColour() {
        IntStream.concat(IntStream.of(0, 0xffffff, 0xffff00, 0x777777), new Random(7).ints(500, 0, 1 << 24))
                .forEach(rgb -> {
                    Palette palette = Palette.of("#%06x".formatted(rgb));
                    assertThat(List.of(
                                    Palette.contrast(Integer.decode(palette.onFill()), rgb),
                                    Palette.contrast(Integer.decode(palette.onLight()), Palette.LIGHT_SURFACE),
                                    Palette.contrast(Integer.decode(palette.onDark()), Palette.DARK_SURFACE)))
                            .as(palette.toString())
                            .allMatch(ratio -> ratio >= 4.5);
                });
    }

    @Test
    void contrastIsAsWcagDefinesIt() {
        assertThat(Palette.contrast(0, 0xffffff)).isBetween(20.99, 21.01);
        assertThat(Palette.contrast(0xffffff, 0x767676)).isBetween(4.54, 4.55);
    }

    @Test
    void aColourThatIsReadableIsLeftAlone() {
        assertThat(Palette.of("#0F766E").onLight()).isEqualTo("#0f766e");
        assertThat(Palette.of("#ffff00").onDark()).isEqualTo("#ffff00");
    }
}
