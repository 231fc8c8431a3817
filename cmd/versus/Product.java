import java.io.*;
import org.apfloat.*;

/**
 * Usage: java Product.java THREADS BLOCK_BYTES, in a directory with the hexadecimal
 * files x and y. Prints the seconds of the faster of two products (the first warms
 * up the JIT compiler), and then the product. A BLOCK_BYTES of 0 keeps the default.
 */
class Product {
    public static void main(String[] args) throws IOException {
        ApfloatContext context = ApfloatContext.getContext();
        context.setNumberOfProcessors(Integer.parseInt(args[0]));
        context.setExecutorService(ApfloatContext.getDefaultExecutorService());
        long block = Long.parseLong(args[1]);
        if (block > 0) {
            context.setMaxMemoryBlockSize(block);
            context.setMemoryThreshold(Math.min(context.getMemoryThreshold(), block));
        }

        Apint x = read("x"), y = read("y"), product = null;
        long best = Long.MAX_VALUE;
        for (int i = 0; i < 2; i++) {
            long start = System.nanoTime();
            product = x.multiply(y);
            best = Math.min(best, System.nanoTime() - start);
        }
        try (Writer out = new BufferedWriter(new OutputStreamWriter(System.out))) {
            out.write(best / 1e9 + "\n");
            product.writeTo(out, true);
        }
    }

    static Apint read(String name) throws IOException {
        try (PushbackReader in = new PushbackReader(new BufferedReader(new FileReader(name)))) {
            return new Apint(in, 16);
        }
    }
}
