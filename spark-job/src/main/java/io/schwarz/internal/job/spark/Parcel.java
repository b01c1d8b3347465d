package io.schwarz.internal.job.spark;

import com.esotericsoftware.kryo.Kryo;
import com.esotericsoftware.kryo.KryoException;
import com.esotericsoftware.kryo.KryoSerializable;
import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.ObjectStreamClass;
import java.io.Serializable;

/** Carries a value by Java serialisation even where Spark is set to Kryo, which cannot write records or lambdas. */
public final class Parcel<T extends Serializable> implements Serializable, KryoSerializable {
    private static final long serialVersionUID = 1;

    private T value;

    public Parcel(T value) {
        this.value = value;
    }

    public T value() {
        return value;
    }

    @Override
    public void write(Kryo kryo, Output output) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ObjectOutputStream stream = new ObjectOutputStream(bytes)) {
            stream.writeObject(value);
        } catch (IOException e) {
            throw new KryoException(e);
        }
        output.writeInt(bytes.size());
        output.writeBytes(bytes.toByteArray());
    }

    @Override
    @SuppressWarnings("unchecked") // it reads what write wrote
    public void read(Kryo kryo, Input input) {
        try (ObjectInputStream stream =
                new ObjectInputStream(new ByteArrayInputStream(input.readBytes(input.readInt()))) {
                    @Override
                    protected Class<?> resolveClass(ObjectStreamClass type) throws ClassNotFoundException {
                        return Class.forName(type.getName(), false, kryo.getClassLoader());
                    }
                }) {
            value = (T) stream.readObject();
        } catch (IOException | ClassNotFoundException e) {
            throw new KryoException(e);
        }
    }
}
