package dev.postrider.dispatch.telemetry;

import io.quarkus.logging.LoggingFilter;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.logging.Filter;
import java.util.logging.LogRecord;
import org.jboss.logmanager.ExtLogRecord;

/** Shapes records for the text log, so that only a real record can begin at the start of a line. */
@LoggingFilter(name = "text-log")
public final class TextLog implements Filter {
    @Override
    public boolean isLoggable(LogRecord logged) {
        if (logged instanceof ExtLogRecord record) {
            record.setMessage(text(record), ExtLogRecord.FormatStyle.NO_FORMAT);
            record.setParameters(null);
            record.setThrown(null);
        }
        return true;
    }

    @SuppressWarnings("deprecation") // The replacement is a method of formatters, and this must run before them.
    private static String text(ExtLogRecord record) {
        StringBuilder text = new StringBuilder(Printable.of(String.valueOf(record.getFormattedMessage())));
        String requestId = record.getMdc("requestId");
        if (requestId != null) {
            text.append(" requestId=").append(requestId);
        }
        if (record.getThrown() != null) {
            StringWriter trace = new StringWriter();
            record.getThrown().printStackTrace(new PrintWriter(trace));
            trace.toString().lines().forEach(line -> text.append("\n\t").append(Printable.of(line)));
        }
        return text.toString();
    }
}
