import { Upload } from 'lucide-react';
import type { ReactNode } from 'react';

export function LoadFileButton({ onLoad, children }: { onLoad(bytes: Uint8Array): void; children: string }): ReactNode {
  const load = async (input: HTMLInputElement): Promise<void> => {
    const file = input.files?.[0];
    if (file) onLoad(new Uint8Array(await file.arrayBuffer()));
    // The same file can then be chosen again.
    input.value = '';
  };
  return (
    <label className="button file-button">
      <Upload />
      {children}
      <input type="file" className="visually-hidden" onChange={(event) => void load(event.target)} />
    </label>
  );
}
