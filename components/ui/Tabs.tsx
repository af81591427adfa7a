import { useId, type KeyboardEvent, type ReactNode } from 'react';

interface TabsProps<Id extends string> {
  label: string;
  tabs: readonly { id: Id; label: string; chip?: ReactNode }[];
  selected: Id;
  onSelect(id: Id): void;
  children: ReactNode;
}

/** The ARIA tabs pattern: one tab stop, with arrow keys, Home and End inside it. */
export function Tabs<Id extends string>({ label, tabs, selected, onSelect, children }: TabsProps<Id>): ReactNode {
  const prefix = useId();
  const onKeyDown = (event: KeyboardEvent): void => {
    const current = tabs.findIndex(({ id }) => id === selected);
    const index = { ArrowRight: current + 1, ArrowLeft: current - 1, Home: 0, End: -1 }[event.key];
    const next = index === undefined ? undefined : tabs.at(index % tabs.length);
    if (!next) return;
    event.preventDefault();
    onSelect(next.id);
    document.getElementById(prefix + next.id)?.focus();
  };
  return (
    <>
      <div className="tabs" role="tablist" aria-label={label} onKeyDown={onKeyDown}>
        {tabs.map(({ id, label: name, chip }) => (
          <button
            key={id}
            id={prefix + id}
            type="button"
            role="tab"
            aria-label={name}
            aria-describedby={chip ? `${prefix}${id}-chip` : undefined}
            aria-selected={id === selected}
            aria-controls={`${prefix}panel`}
            tabIndex={id === selected ? 0 : -1}
            onClick={() => onSelect(id)}
          >
            {name}
            {chip && <span id={`${prefix}${id}-chip`}>{chip}</span>}
          </button>
        ))}
      </div>
      <div
        key={selected}
        className="tab-panel stack"
        id={`${prefix}panel`}
        role="tabpanel"
        aria-labelledby={prefix + selected}
        tabIndex={0}
      >
        {children}
      </div>
    </>
  );
}
