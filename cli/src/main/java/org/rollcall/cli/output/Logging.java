package org.rollcall.cli.output;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.spi.ThrowableProxy;
import ch.qos.logback.core.AppenderBase;
import org.rollcall.schemas.Failure;
import org.rollcall.schemas.Text;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Logs go to standard error, one line each, with no stack trace. Rollcall reports Kafka's troubles in its own words. */
public final class Logging extends ch.qos.logback.core.spi.ContextAwareBase
        implements ch.qos.logback.classic.spi.Configurator {
    @Override
    public ExecutionStatus configure(LoggerContext context) {
        AppenderBase<ILoggingEvent> appender = new AppenderBase<>() {
            @Override
            protected void append(ILoggingEvent event) {
                String cause = event.getThrowableProxy() instanceof ThrowableProxy thrown
                        ? ": " + Failure.describe(thrown.getThrowable())
                        : "";
                System.err.println(Text.time(event.getTimeStamp() / 1000) + " " + event.getLevel() + " "
                        + Text.printable(Text.cut(event.getFormattedMessage() + cause, 2000)));
            }
        };
        appender.setContext(context);
        appender.start();
        context.getLogger(Logger.ROOT_LOGGER_NAME).addAppender(appender);
        context.getLogger(Logger.ROOT_LOGGER_NAME).setLevel(Level.OFF);
        context.getLogger("org.rollcall").setLevel(Level.INFO);
        return ExecutionStatus.DO_NOT_INVOKE_NEXT_IF_ANY;
    }

    public static void showMore() {
        LoggerContext context = (LoggerContext) LoggerFactory.getILoggerFactory();
        context.getLogger(Logger.ROOT_LOGGER_NAME)
                .setLevel(Level.toLevel(System.getProperty("rollcall.log"), Level.WARN));
        context.getLogger("org.rollcall").setLevel(Level.DEBUG);
    }
}
