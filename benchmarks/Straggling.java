import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.locks.LockSupport;
import org.apache.spark.api.plugin.DriverPlugin;
import org.apache.spark.api.plugin.ExecutorPlugin;
import org.apache.spark.api.plugin.SparkPlugin;

/** Makes every task of Spark wait 20 ms, and a random fifth of them ten times as long. */
public class Straggling implements SparkPlugin, ExecutorPlugin {
    @Override
    public DriverPlugin driverPlugin() {
        return null;
    }

    @Override
    public ExecutorPlugin executorPlugin() {
        return this;
    }

    @Override
    public void onTaskStart() {
        LockSupport.parkNanos(ThreadLocalRandom.current().nextInt(5) == 0 ? 200_000_000 : 20_000_000);
    }
}
