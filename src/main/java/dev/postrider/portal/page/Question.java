package dev.postrider.portal.page;

import jakarta.ws.rs.core.Response;

/** A confirmation that the server words, because it has a count in it. On a yes, the shell sends the form again. */
public final class Question {
    private Question() {}

    public static boolean isConfirmed(Form form) {
        return form.has("confirmed");
    }

    /** The question travels in a header, so it must be our own plain text. */
    public static Response ask(String question) {
        return Response.ok("").header("Portal-Question", question).build();
    }
}
