package dev.postrider.portal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.microsoft.playwright.Page;
import com.microsoft.playwright.options.ColorScheme;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;

/** Runs axe-core on a page. Not through its AxeBuilder, which loads the script again and opens a tab for each run. */
final class Axe {
    private static final String SCRIPT = read();
    /** The themes differ only in their colours, so the dark one gets only the rules about those. */
    private static final String RUN = """
            async (theme) => {
              const only = theme === 'dark' && { runOnly: ['color-contrast', 'link-in-text-block'] };
              const { violations } = await axe.run({ preload: false, resultTypes: ['violations'], ...only });
              return violations.flatMap(({ id, nodes }) => nodes.slice(0, 3).map((node) =>
                `${id} (${theme}) at ${node.html.slice(0, 120)}: ${node.failureSummary.replace(/\\s+/g, ' ')}`));
            }""";

    private Axe() {}

    /** By all its default rules: WCAG 2 A and AA, and its best practices. */
    static List<String> findings(Page page) {
        if (page.evaluate("typeof axe").equals("undefined")) {
            page.evaluate("() => {" + SCRIPT + "\n}");
        }
        List<String> findings = new ArrayList<>();
        page.emulateMedia(new Page.EmulateMediaOptions().setColorScheme(ColorScheme.DARK));
        ((List<?>) page.evaluate(RUN, "dark")).forEach(finding -> findings.add((String) finding));
        page.emulateMedia(new Page.EmulateMediaOptions().setColorScheme(ColorScheme.LIGHT));
        ((List<?>) page.evaluate(RUN, "light")).forEach(finding -> findings.add((String) finding));
        return findings;
    }

    private static String read() {
        try (InputStream script = requireNonNull(Axe.class.getResourceAsStream("/axe.min.js"))) {
            return new String(script.readAllBytes(), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
