"""The Protobuf classes. They are built from descriptors, since generated code suits only some releases of protobuf."""

from importlib import resources

from google.protobuf import descriptor_pb2, message_factory  # type: ignore

_FILES = descriptor_pb2.FileDescriptorSet.FromString((resources.files(__package__) / "wire.binpb").read_bytes())
_CLASSES = message_factory.GetMessages(_FILES.file)

Observation = _CLASSES["siml.v1.Observation"]
Result = _CLASSES["siml.v1.Result"]
Alert = _CLASSES["siml.v1.Alert"]
