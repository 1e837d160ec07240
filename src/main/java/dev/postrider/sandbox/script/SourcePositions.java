package dev.postrider.sandbox.script;

import java.util.regex.Pattern;

/**
 * QuickJS records no position for a declaration, a return or a condition, and blames an earlier line for an error in
 * one. A call in front of each has a position. The marks are placed without parsing and may change what the code does,
 * so marked code is good only for finding the line of an error that it repeats.
 */
final class SourcePositions {
    private static final Pattern UNMARKED = Pattern.compile("(?:const|let|var|return|if|for|while|switch|throw)\\b");
    private static final Pattern TAKES_A_BODY = Pattern.compile("(?:\\} ?)?(?:if|else|for|while)\\b");

    private SourcePositions() {}

    static String addTo(String code) {
        StringBuilder marked = new StringBuilder();
        boolean isBodyWithoutBraces = false;
        for (String line : code.lines().toList()) {
            String text = line.strip();
            if (!isBodyWithoutBraces && UNMARKED.matcher(text).lookingAt()) {
                marked.append("Object();");
            }
            marked.append(line).append('\n');
            isBodyWithoutBraces =
                    TAKES_A_BODY.matcher(text).lookingAt() && (text.endsWith(")") || text.endsWith("else"));
        }
        return marked.toString();
    }
}
