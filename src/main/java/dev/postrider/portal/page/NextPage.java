package dev.postrider.portal.page;

import jakarta.ws.rs.core.Response;

/** Answers that tell the shell which page to show next. Paths are relative to the portal's root. */
public final class NextPage {
    private NextPage() {}

    public static Response go(String path) {
        return Response.noContent().header("Portal-Go", path).build();
    }

    public static Response go(String path, String notice) {
        return Response.fromResponse(stay(notice)).header("Portal-Go", path).build();
    }

    /** Shows the current page afresh. The notice travels in a header, so it must be our own plain text. */
    public static Response stay(String notice) {
        return Response.noContent().header("Portal-Notice", notice).build();
    }
}
