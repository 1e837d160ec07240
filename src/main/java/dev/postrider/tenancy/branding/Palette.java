package dev.postrider.tenancy.branding;

import java.util.stream.IntStream;

/**
 * A brand's colour, and what goes with it at the contrast that WCAG asks of text.
 *
 * @param onFill for text on the colour itself
 * @param onLight the colour, darkened if need be, for text in the light theme
 * @param onDark the colour, lightened if need be, for text in the dark theme
 */
public record Palette(String fill, String onFill, String onLight, String onDark) {
    public static final Palette DEFAULT = of("#4f46e5");

    private static final int WHITE = 0xffffff;
    private static final int BLACK = 0;
    // The backgrounds of the stylesheet that give the least contrast.
    static final int LIGHT_SURFACE = 0xf1f2f5;
    static final int DARK_SURFACE = 0x22252d;
    private static final double READABLE = 4.5;

    public static Palette of(String color) {
        int rgb = Integer.parseInt(color.substring(1), 16);
        return new Palette(
                hex(rgb),
                hex(contrast(rgb, WHITE) >= READABLE ? WHITE : BLACK),
                hex(readable(rgb, LIGHT_SURFACE, BLACK)),
                hex(readable(rgb, DARK_SURFACE, WHITE)));
    }

    static double contrast(int one, int other) {
        double ratio = (luminance(one) + 0.05) / (luminance(other) + 0.05);
        return Math.max(ratio, 1 / ratio);
    }

    private static int readable(int rgb, int surface, int towards) {
        return IntStream.rangeClosed(0, 100)
                .map(percent -> mix(rgb, towards, percent))
                .filter(mixed -> contrast(mixed, surface) >= READABLE)
                .findFirst()
                .orElseThrow();
    }

    private static int mix(int from, int to, int percent) {
        return IntStream.of(16, 8, 0)
                .map(shift ->
                        (((from >> shift & 0xff) * (100 - percent) + (to >> shift & 0xff) * percent) / 100) << shift)
                .sum();
    }

    private static double luminance(int rgb) {
        return 0.2126 * linear(rgb >> 16) + 0.7152 * linear(rgb >> 8) + 0.0722 * linear(rgb);
    }

    private static double linear(int channel) {
        double level = (channel & 0xff) / 255.0;
        return level <= 0.04045 ? level / 12.92 : Math.pow((level + 0.055) / 1.055, 2.4);
    }

    private static String hex(int rgb) {
        return "#%06x".formatted(rgb);
    }
}
