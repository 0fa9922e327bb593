package io.siml.ingest.hdf5;

import io.jhdf.object.datatype.CompoundDataType;
import io.jhdf.object.datatype.DataType;
import io.jhdf.object.datatype.EnumDataType;
import io.jhdf.object.datatype.FixedPoint;
import io.jhdf.object.datatype.FloatingPoint;
import io.siml.ingest.numeric.NumberType;
import java.util.Locale;
import java.util.Optional;

/** Tells which of HDF5's types are numbers. */
final class Hdf5Types {
    private Hdf5Types() {}

    /** A complex number is a compound of two parts, and a flag an enumeration. */
    static Optional<NumberType> of(DataType type) {
        if (type instanceof FloatingPoint number) {
            return Optional.of(NumberType.of(NumberType.Kind.FLOAT, number.getSize(), number.getByteOrder(), false));
        }
        if (type instanceof FixedPoint number && number.getBitPrecision() == 8 * number.getSize()) {
            return Optional.of(NumberType.of(
                    number.isSigned() ? NumberType.Kind.SIGNED : NumberType.Kind.UNSIGNED,
                    number.getSize(),
                    number.getByteOrder(),
                    false));
        }
        if (type instanceof EnumDataType flags) {
            return of(flags.getBaseType());
        }
        if (!(type instanceof CompoundDataType compound)) {
            return Optional.empty();
        }
        return member(compound, "r|re|real")
                .flatMap(real -> member(compound, "i|im|imag|imaginary")
                        .filter(imaginary -> of(imaginary.getDataType()).equals(of(real.getDataType())))
                        .flatMap(imaginary -> of(real.getDataType())
                                .map(part -> new NumberType(
                                        part.kind(),
                                        part.width(),
                                        part.order(),
                                        compound.getSize(),
                                        real.getOffset(),
                                        imaginary.getOffset()))));
    }

    private static Optional<CompoundDataType.CompoundDataMember> member(CompoundDataType compound, String names) {
        return compound.getMembers().stream()
                .filter(member -> member.getName().toLowerCase(Locale.ROOT).matches(names))
                .findFirst();
    }
}
