package dev.postrider.dispatch.telemetry;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.jboss.logmanager.ExtLogRecord;
import org.jboss.logmanager.Level;
import org.jboss.logmanager.formatters.PatternFormatter;
import org.junit.jupiter.api.Test;

class TextLogTest {
    private static final String FORGED = "x\r\n2026-01-01 ERROR forged\u001b[2J\u0085\u2028 100%";

    @Test
    void aUsersTextStaysOnItsLineWithTheRequestId() {
        ExtLogRecord record = new ExtLogRecord(Level.WARN, "Got %s", ExtLogRecord.FormatStyle.PRINTF, "any");
        record.setParameters(new Object[] {FORGED});
        record.putMdc("requestId", "r-1");
        assertThat(written(record))
                .isEqualTo("WARN Got x\\r\\n2026-01-01 ERROR forged\\u001b[2J\\u0085\\u2028 100% requestId=r-1");
    }

    @Test
    void everyLineOfAStackTraceIsIndented() {
        ExtLogRecord record = new ExtLogRecord(Level.ERROR, "Failed", "any");
        record.setThrown(new IllegalStateException("outer", new IOException(FORGED)));
        assertThat(written(record).lines().skip(1))
                .allMatch(line -> line.startsWith("\t") && !line.contains("\u001b"))
                .contains("\tCaused by: java.io.IOException: x");
    }

    private static String written(ExtLogRecord record) {
        assertThat(new TextLog().isLoggable(record)).isTrue();
        return new PatternFormatter("%p %s%e").format(record);
    }
}
