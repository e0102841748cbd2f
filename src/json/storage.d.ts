// class-transformer does not export its metadata. package.json maps this name to the copy that its decorators fill.
declare module '#transformer-storage' {
  export const defaultMetadataStorage: import('class-transformer/types/MetadataStorage.js').MetadataStorage;
}
