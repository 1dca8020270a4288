# Observes what C cannot: the stack pointer, saved registers, and bits left unspecified.

	.globl	misalignment, misalignment_with_seven, keeps_saved_registers
	.globl	call_with_dirty_halves, dirty_minus_two, dirty_false, vector_count
	.type	misalignment, @function
	.type	misalignment_with_seven, @function

# How far the stack was from a multiple of 16 at the call.
misalignment:
misalignment_with_seven:
	leaq	8(%rsp), %rax
	andl	$15, %eax
	ret

# Calls its argument with a mark in each callee-saved register; 1 if all six survive.
keeps_saved_registers:
	.irp	register, rbx, rbp, r12, r13, r14, r15
	pushq	%\register
	movq	$-77, %\register
	.endr
	pushq	%rdi
	movl	$5, %edi
	call	*(%rsp)
	popq	%rdi
	movl	$1, %eax
	.irp	register, r15, r14, r13, r12, rbp, rbx
	cmpq	$-77, %\register
	sete	%cl
	andb	%cl, %al
	popq	%\register
	.endr
	ret

# Passes the int -2 and the unsigned 9.
call_with_dirty_halves:
	movq	%rdi, %rax
	movabsq	$0x12345678fffffffe, %rdi
	movabsq	$0x8765432100000009, %rsi
	jmp	*%rax

dirty_minus_two:
	movabsq	$0x11223344556677fe, %rax
	ret

dirty_false:
	movabsq	$0x1122334455667700, %rax
	ret

# A variadic call says in %al how many vector registers it uses.
vector_count:
	movzbl	%al, %eax
	ret

	.section	.note.GNU-stack, "", @progbits
